"""The search for the solids and the melt that explain a liquidus best."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from fitkit.base.units import R
from fitkit.fitting import Sample, Values, trial
from fitkit.fitting.diagnostics import RESOLUTION
from fitkit.models.solids.assembly import Assembly, Phase, Phases, in_order
from fitkit.models.solids.ranking import FINEST_MISFIT, Contender, score
from fitkit.models.solids.sketch import Proposal, Sketch, sets_of_solids
from fitkit.records import Candidate, Known

SMALL_RATIOS = in_order({Phase(m, n) for m in range(1, 5) for n in range(1, 6 - m) if math.gcd(m, n) == 1})
_MOST_COMPOUNDS = 3
_L0_GRID = (0.0, -0.4, 0.4, -0.9, 0.9, 1.5, -1.6, -2.6, -4.0, -6.0)  # over RT
_MOST_POINTS = 300
_PROPOSALS_A_SIZE = 4


@dataclass(frozen=True)
class Scope:
    """What the search may vary. With `closed`, it adds no compound or polymorph to those required."""

    required: frozenset[Phase] = frozenset()
    closed: bool = False
    terms: Sequence[int] = range(4)


class Search:
    def __init__(self, sample: Sample, knowns: Mapping[str, Known], scope: Scope) -> None:
        if len(sample) > _MOST_POINTS:
            sample = sample.subset(np.linspace(0, len(sample) - 1, _MOST_POINTS).round().astype(np.intp))
        self.sample, self.knowns, self.scope = sample, knowns, scope
        self.contenders: dict[tuple[Phases, int], Contender] = {}

    @property
    def ranked(self) -> list[Contender]:
        """The admissible contenders, best first."""
        admissible = (c for c in self.contenders.values() if math.isfinite(c.score) and c.objection is None)
        return sorted(admissible, key=lambda contender: contender.score)

    def run(self) -> Search:
        thermal = R * float(self.sample.T.mean())
        ideal_only = max(self.scope.terms) == 0
        melts: list[tuple[float, ...]] = [()] if ideal_only else [(share * thermal,) for share in _L0_GRID]
        self._follow(Sketch(self.sample, melts, set(self.scope.required)), first=True)
        leader = None
        for _ in range(4):
            if not self.ranked or self.ranked[0] is leader:
                break
            leader = self.ranked[0]
            self._try_neighbours(leader)
            # Proposals are only as good as the melt that they assume, so ask again in the best so far.
            melts = [contender.L for contender in self.ranked[:4]]
            if any(melts):
                self._follow(Sketch(self.sample, melts, set(self.scope.required)), first=False)
        return self

    def best(self) -> Contender | None:
        """The best solids, in the melt that suits them. Exact data may demand terms too fine to choose solids by."""
        ranked = self.ranked
        rivals = [contender for contender in ranked if contender.phases == ranked[0].phases]
        return min(rivals, key=lambda contender: contender.score_at(RESOLUTION), default=None)

    def _sets(self) -> list[Phases]:
        required = set(self.scope.required)
        compounds = {phase for phase in required if phase.is_compound}
        offered = in_order(compounds if self.scope.closed else compounds | set(SMALL_RATIOS))
        sets = sets_of_solids(offered, max(_MOST_COMPOUNDS, len(compounds)), required)
        return [s for s in sets if not self.scope.closed or all(p in required for p in s if p.alpha)]

    def _estimated_score(self, proposal: Proposal) -> float:
        variance = proposal.misfit / float(np.sum(self.sample.weights**2)) + FINEST_MISFIT**2
        parameters = sum(name not in self.knowns for phase in proposal.phases for name in phase.parameters)
        return score((len(self.sample), parameters), variance, proposal.phases, 0)

    def _follow(self, sketch: Sketch, first: bool) -> None:
        """Fit the most promising proposals, from few solids to many, while more solids may still pay."""
        sets = self._sets()
        for size in sorted({len(phases) for phases in sets}):
            proposals = sorted((sketch.propose(s) for s in sets if len(s) == size), key=self._estimated_score)
            for rank, proposal in enumerate(proposals[:_PROPOSALS_A_SIZE]):
                estimate, ranked = self._estimated_score(proposal), self.ranked
                leading = ranked[0].score if ranked else math.inf
                # The next size up always gets a hearing, since the sketch's melt may be the wrong one.
                heard = first and rank == 0 and (not ranked or size <= len(ranked[0].phases) + 1)
                if math.isfinite(estimate) and (heard or estimate < leading + (40 if first else 5)):
                    self.enter(proposal.phases, sketch.owners(proposal), sketch.melts[proposal.melt])

    def _try_neighbours(self, leader: Contender) -> None:
        """Put another solid in the place of each compound or polymorph, or do without it."""
        if self.scope.closed:
            return
        allowed = set(self._sets())
        for position, phase in enumerate(leader.phases):
            if phase in self.scope.required or not (phase.is_compound or phase.alpha):
                continue
            before, after = leader.phases[:position], leader.phases[position + 1 :]
            for other in (*SMALL_RATIOS, Phase(1, 0, True), Phase(0, 1, True)):
                if other != phase and (*before, other, *after) in allowed:
                    self.enter((*before, other, *after), leader.owners, leader.L, worth=300 * leader.fit.chi2)
            if (*before, *after) in allowed:
                for merged in {max(position - 1, 0), min(position, len(leader.phases) - 2)}:
                    owners = np.where(
                        leader.owners == position, merged, leader.owners - (leader.owners > position)
                    )
                    self.enter((*before, *after), owners, leader.L, worth=300 * leader.fit.chi2)

    def enter(
        self, phases: Phases, owners: NDArray[np.intp], L: tuple[float, ...], worth: float = math.inf
    ) -> None:
        """Fit these solids in each melt that is allowed, unless the start's χ² is above `worth`."""
        previous: Contender | None = None
        for terms in self.scope.terms:
            assembly = Assembly(phases, terms, self.knowns)
            starts: list[Values] = [assembly.start(self.sample, owners, L)]
            if previous is not None and previous.objection is None:
                starts.append(previous.fit.values)
            problems = [assembly.problem(self.sample, start) for start in starts]
            with np.errstate(all="ignore"):
                misfits = [float(np.sum(p.residuals(np.ones(len(p.free))) ** 2)) for p in problems]
            problem = problems[int(np.argmin(misfits))]
            earlier = self.contenders.get((phases, terms))
            if len(problem.free) >= len(self.sample):
                return
            if min(misfits) > worth:
                continue
            contender = Contender(assembly, trial(problem), self.scope.required)
            if earlier is not None and _standing(earlier) <= _standing(contender):
                contender = earlier
            self.contenders[phases, terms] = contender
            if (
                previous is not None
                and terms > 1
                and contender.score > previous.score + 3
                and self._hopeless(contender)
            ):
                return
            previous = contender

    def _hopeless(self, contender: Contender) -> bool:
        ranked = self.ranked
        return bool(ranked) and contender.score > ranked[0].score + 20

    def with_knowns(self, knowns: Mapping[str, Known]) -> Search:
        """A search of the melt alone, for the best solids so far, with these values held."""
        leader = self.ranked[0]
        narrowed = Search(self.sample, knowns, replace(self.scope, required=frozenset(leader.phases)))
        narrowed.enter(leader.phases, leader.owners, leader.L)
        return narrowed

    def candidates(self, chosen: Contender, most: int = 8) -> tuple[Candidate, ...]:
        """The choice, its other melts, and the best fit of the nearest and the simplest other sets of solids."""
        scored = sorted(
            (c for c in self.contenders.values() if math.isfinite(c.score)), key=lambda c: c.score
        )
        others = list({c.phases: c for c in reversed(scored) if c.phases != chosen.phases}.values())
        others.sort(key=lambda contender: contender.score)
        same = [c for c in scored if c.phases == chosen.phases]
        simpler = [c for c in others if len(c.phases) < len(chosen.phases)][:1]
        shown = list(dict.fromkeys([*same, *simpler, *others]))[:most]
        return tuple(_candidate(contender, chosen) for contender in sorted(shown, key=lambda c: c.score))


def _standing(contender: Contender) -> tuple[bool, float]:
    return contender.objection is not None, contender.fit.chi2 * (1 - 1e-9)


def _candidate(contender: Contender, chosen: Contender) -> Candidate:
    is_chosen = (contender.phases, contender.assembly.terms) == (chosen.phases, chosen.assembly.terms)
    parameters = len(contender.fit.problem.free)
    if is_chosen:
        verdict = "chosen"
    elif contender.objection:
        verdict = f"refused: {contender.objection}"
    else:
        verdict = "gains too little" if parameters > len(chosen.fit.problem.free) else "fits worse"
    return Candidate(
        contender.assembly.describe(), parameters, contender.fit.rms, contender.score, is_chosen, verdict
    )
