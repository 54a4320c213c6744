"""Finds where the stops and the postcodes show a Swedish town to be, if not where GeoNames has it.

GeoNames often gives a town's population, or its postcodes, to a farm of the same name.
"""

import shapely
from shapely import Geometry

from gazetteer import Place
from stop_names import Kind, Stop

# Within this distance, a stop that has a town's name is that town's.
NAMESAKE_KM = 20.0
# Two censuses of one town differ by less than this.
SAME_POPULATION = 0.6
# A town this large is some kilometres across, and has stops all over.
LARGE_TOWN = 2_000
# A stop this close bears a town's position out, even one given to the whole minute.
AGREES_KM = 1.5
# Up to here a stop is in the same place, and from there on it may be in a namesake.
SAME_PLACE_KM = 6.0
# A town with no stop of any name within this distance is not borne out at all.
UNSERVED_KM = 3.0
# In degrees. The borders are rough, and a postcode is often filed under the next municipality.
INSIDE, NEXT_TO = 0.03, 0.45


def is_rough(town: Place) -> bool:
    """Given only to the whole minute."""
    return all(abs(it * 60 - round(it * 60)) < 0.004 for it in (town.lat, town.lon))


def is_unserved(town: Place, stops: list[Place]) -> bool:
    return all(town.km_to(stop) > UNSERVED_KM for stop in stops)


def is_double(
    town: Place, namesakes: list[Place], sites: list[list[Stop]], stops: list[Place]
) -> bool:
    """Whether it has the population of a namesake, which the stops show to be the real town."""

    def has_stop(place: Place) -> bool:
        return any(place.km_to(stop.place) <= SAME_PLACE_KM for site in sites for stop in site)

    def is_as_large(other: Place) -> bool:
        fewer, more = sorted([town.population, other.population])
        return fewer >= SAME_POPULATION * more

    if town.population == 0 or has_stop(town):
        return False
    return any(has_stop(it) and (is_as_large(it) or is_unserved(town, stops)) for it in namesakes)


def true_place(
    town: Place, sites: list[list[Stop]], postal: list[Geometry], stops: list[Place]
) -> Place | None:
    """Where a town is to be moved, if anywhere.

    `sites` are the groups of stops that bear its name and belong to no namesake, each with its
    surest stop first. `postal` are the municipalities of the postcodes of that name.
    """

    def from_postal(place: Place) -> float:
        return float(min(shapely.distance(postal, shapely.Point(place.lon, place.lat))))

    def km_to(site: list[Stop]) -> float:
        return min(town.km_to(stop.place) for stop in site)

    def only(chosen: list[list[Stop]]) -> Place | None:
        return chosen[0][0].place if len(chosen) == 1 else None

    if not sites:
        return None
    closest = min(sites, key=km_to)
    if km_to(closest) <= SAME_PLACE_KM:
        # A lone stop by the main road, or at a fairground, does not outweigh the town's point.
        is_sure = closest[0].kind <= Kind.CENTRE
        is_off = is_rough(town) and town.population < LARGE_TOWN and km_to(closest) > AGREES_KM
        # So small a gain is not worth being named with the wrong municipality.
        crosses = bool(postal) and from_postal(closest[0].place) > from_postal(town)
        return closest[0].place if is_sure and is_off and not crosses else None
    if postal:
        inside = [site for site in sites if from_postal(site[0].place) <= INSIDE]
        if from_postal(town) > INSIDE:
            limit = min(NEXT_TO, from_postal(town) / 2)
            return only(inside or [it for it in sites if from_postal(it[0].place) <= limit])
        # A village is known by its postcode alone, so its municipality is all that is sure.
        is_weak = town.population == 0 and is_rough(town)
        return only([it for it in inside if it[0].kind <= Kind.LANDMARK]) if is_weak else None
    if is_unserved(town, stops) and km_to(closest) > NAMESAKE_KM:
        plain = [it for it in sites if it[0].kind < Kind.JUNCTION]
        is_clear = len(plain) == 1 and (len(plain[0]) > 1 or not plain[0][0].has_region)
        return only(plain) if is_clear else None
    return None
