"""What the usual metals and solvents are called in German, French, Spanish, Czech, Slovak and Russian."""

# With the genitives that follow "mole fraction". The Czech olovo is lead, but the Russian олово is tin.
_NAMES = {
    "aluminium": "aluminio hliník hliníku hliníka алюминий алюминия",
    "antimony": "antimon antimoine antimonio antimonu antimón antimónu сурьма сурьмы",
    "benzene": "benzol benzène benceno benzen benzenu benzén benzénu бензол бензола",
    "biphenyl": "biphényle bifenilo bifenyl bifenylu бифенил бифенила дифенил дифенила",
    "bismuth": "bismut wismut bismuto bismutu vizmut vizmutu bizmut bizmutu висмут висмута",
    "cadmium": "cadmio kadmium kadmia кадмий кадмия",
    "camphor": "campher kampfer camphre alcanfor kafr kafru gáfor gáfru камфора камфоры",
    "copper": "kupfer cuivre cobre měď mědi meď medi медь меди",
    "iron": "eisen fer hierro železo železa железо железа",
    "lead": "blei plomb plomo olovo olova свинец свинца",
    "magnesium": "magnésium magnesio hořčík hořčíku horčík horčíka магний магния",
    "naphthalene": "naphthalin naphtalène naftaleno naftalen naftalenu naftalén naftalénu нафталин нафталина",
    "silver": "silber argent plata stříbro stříbra striebro striebra серебро серебра",
    "tin": "zinn étain estaño cín cínu олово олова",
    "urea": "harnstoff urée močovina močoviny мочевина мочевины",
    "water": "wasser eau agua voda vody вода воды",
    "zinc": "zink cinc zinek zinku zinok цинк цинка",
}
_ENGLISH = {local: english for english, names in _NAMES.items() for local in names.split()}


def in_english(name: str) -> str:
    """The English name, or the name as it is. A word in capitals may be an abbreviation, and is left."""
    return name if name.isupper() and len(name) < 4 else _ENGLISH.get(name.lower(), name)
