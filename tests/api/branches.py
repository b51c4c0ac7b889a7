"""Calculated points of an ideal branch, whose parameters are known without fitkit."""

import math

R = 8.314462618
FRACTIONS = (0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 1.0)


def branch(dH=19000.0, T_fus=353.4, scatter=0.02):
    """(x, T), with a fixed pattern of errors of the size `scatter`."""
    errors = (1, -1, -1, 1, -1, 1, 1, -1, 1, -1)
    return [
        (x, 1 / (1 / T_fus - R * math.log(x) / dH) + scatter * error)
        for x, error in zip(FRACTIONS, errors, strict=True)
    ]


def write_table(path, header, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n", encoding="utf-8")
    return path


def write_branch(path, header="x(B),T/K", **parameters):
    return write_table(path, header, branch(**parameters))


def write_stack(path, enthalpies):
    rows = [(system, *point) for system, dH in enthalpies.items() for point in branch(dH)]
    return write_table(path, "system,x(B),T/K", rows)


def contents(folder):
    """Every file and folder below, with the files' bytes."""
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() if path.is_file() else None
        for path in folder.rglob("*")
    }
