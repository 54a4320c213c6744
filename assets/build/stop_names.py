"""Reads the place out of a stop's name: "Jämtön E4" is at Jämtön, and "Klintvägen" is no place."""

import re
import unicodedata
from enum import IntEnum
from itertools import takewhile
from typing import NamedTuple

from gazetteer import Place


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# The source cuts a name off at 30 characters, and trims a space left at the end.
CUT_OFF_AT = 29
# These start a name of two words.
FIRST_OF_TWO = words("""
    Norra Södra Östra Västra Stora Lilla Övre Nedre Yttre Gamla Sankt St Dals Skånes Värmlands
    Jämtlands Upplands Roslags Gästrike Kungs Djursholms Tings Under Kungens
""")
CENTRES = words("""
    station stationen stationshuset stn c central centralstation centrum busstation bussterminal
    resecentrum t-bana spårv torg torget samhälle by byn affär affären handel ica konsum
""")
LANDMARKS = words("""
    kyrka kyrkan kapellet skola skolan brygga bryggan hamn hamnen färjeläge stadszon bygdegård
    bygdegården bystugan föreningshuset centrumhuset idrottsplats idrottsplatsen kiosk kiosken
    macken bensinstation bensinstationen okq8 q8 preem shell statoil uno-x circle lantmännen
    terminal terminalen bytespunkt bytespunkten vändplats vändplan vändslinga hotell hotellet
    värdshus camping brandstation vårdcentral smedja bron bruket järnvägen köpcenter folkets gamla
    gla norra södra östra västra norr nord söder syd öster väster nedre övre n s v ö väg rv ta fh
""")
JUNCTIONS = words("vägskäl vsk vägkors vägkryss korsväg korsningen trafikplats tpl rondell")
PROVINCES = words("""
    Skåne Småland Öland Gotland Östergötland Västergötla Sörmland Västmanland Ångermanland
""")
ROAD = re.compile(r"E?\d+(/\d+)?")
STREET = re.compile(
    r"(vägen|vägens|sväg|gatan|gata|gränd|stigen|leden|slingan|motet|krysset|korsning|viadukten"
    r"|platsen|allé|alle|[a-zåäö]{4}sv)$",
    re.IGNORECASE,
)
# Buildings, businesses and events, which move, close or are known by another name.
PREMISES = re.compile(
    r"(skolan?|kyrkan|festivalen|hotell(et)?|macken|anstalten|kliniken|kolonin|seminariet|fabriken"
    r"|verkstaden|torken|husen|villorna|hemmet|museum|center|centrum|köpkvarter|handelsplats|ikea"
    r"|vakten|simhall|ridklubb|trävaror|regementet|prästgård(en)?|kursgård|trädgård|gymnastiken"
    r"|entrén|receptionen|kruthuset|postbryggan|skolhållplats|\bgrind|\bnya|\brc"
    r"|w?v?ärds?hus|gästis|idrottshallen|\d)$",
    re.IGNORECASE,
)
# Only these end a name of three words. Other long names are directions to a driver.
SIGHTS = words("sjukhus lasarett värld")
GENITIVE = re.compile(r"(ed|orp|berg)s$")
# Ordinary words, brands and personal names, which would be taken for something else, and two slips.
NO_PLACES = words("""
    Affären Posten ICA Rasta Lernia Naturum Aga Bron Broarna Domen Krogen Skogen Granet Herrgården
    Skjutbanan Skjutfältet Galoppfältet Odlingen Fyrkanten Universitetet Rådhuset Stadion Tippen
    Vasaloppet Alleparken Maria Söders Staffens Kaggs Smea Trappes Sommarbyn Örtagården
    Geografiska Vargens Bertils Artles Rudolf Tekniska Göthriks Danmark Udvella Knam
""")


class Kind(IntEnum):
    """What a stop says of where its place is, the surest first."""

    BARE = 0  # "Kvikkjokk"
    CENTRE = 1  # "Bockara centrum"
    LANDMARK = 2  # "Barva kyrka", "Jämtön E4", "Aspa Nyköping"
    STREET = 3  # "Balsby Brommagårdsvägen"
    # These two may be kilometres from the place, so they never go by its name alone.
    JUNCTION = 4  # "Fryksås vägskäl"
    OTHER = 5  # "Romme Alpin"


class Stop(NamedTuple):
    kind: Kind
    # Its name is that of the place which the stop is named for.
    place: Place
    # What a JUNCTION or an OTHER is called, or nothing where no caller would say it.
    full_name: str
    # A region in the name, as in "Brevik Lidingö", shows that the name has other bearers.
    has_region: bool


def key(name: str) -> str:
    """As `normalised` in src/map/places/search.rs, for the letters of Swedish names."""
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKD", name.lower()))


class Reader:
    def __init__(self, names: set[str], regions: set[str]) -> None:
        """Takes the names that places are known to have, and those that may qualify another."""
        self.names = names
        self.keys = {key(name) for name in names}
        self.regions = regions | PROVINCES

    def read(self, stop: Place) -> Stop | None:
        parts = re.sub(r"\(.*?\)|(?<=centrum)/", " ", stop.name).split()
        known = (n for n in (3, 2) if n <= len(parts) and key("".join(parts[:n])) in self.keys)
        length = next(known, 2 if parts[0] in FIRST_OF_TWO else 1)
        head, rest = " ".join(parts[:length]), parts[length:]
        is_no_place = head in NO_PLACES or STREET.search(head) or PREMISES.search(head)
        # A town may have such a name, and then has stops of its own.
        if is_no_place and not (rest and head in self.names):
            return None
        kind = self.kind(rest)
        own = list(takewhile(lambda word: not is_ending(word) and word not in self.regions, rest))
        full_name = " ".join([head, *own, *(["vägskäl"] if kind == Kind.JUNCTION else [])])
        is_cut_off = len(stop.name) >= CUT_OFF_AT and own == rest
        is_long = len(own) > 1 and own[-1].lower() not in SIGHTS
        if is_cut_off or is_long or head in NO_PLACES or PREMISES.search(full_name):
            full_name = ""
        has_region = "(" in stop.name or any(word in self.regions for word in rest)
        return Stop(kind, stop._replace(name=self.spelt(head, rest)), full_name, has_region)

    def kind(self, rest: list[str]) -> Kind:
        if not rest:
            return Kind.BARE
        if any(word.lower() in JUNCTIONS for word in rest):
            return Kind.JUNCTION
        if rest[0].lower() in CENTRES:
            return Kind.CENTRE
        if is_ending(rest[0]) or rest[0] in self.regions:
            return Kind.LANDMARK
        if STREET.search(rest[0]) or rest[-1].lower().endswith(("väg", "gata", "gränd", "backe")):
            return Kind.STREET
        return Kind.OTHER

    def spelt(self, head: str, rest: list[str]) -> str:
        """Takes the s off "Tabergs centrum", and reads aa as å only where a known name has it."""
        guesses = [head, head.replace("aa", "å"), *([head.removesuffix("s")] if rest else [])]
        if known := next((guess for guess in guesses if guess in self.names), None):
            return known.replace("/", " / ")
        return head[:-1] if rest and rest[0].islower() and GENITIVE.search(head) else head


def is_ending(word: str) -> bool:
    return word.lower() in CENTRES | LANDMARKS | JUNCTIONS or bool(ROAD.fullmatch(word))
