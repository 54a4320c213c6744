"""Cuts geometry into vector tiles, and packs those as PMTiles."""

import gzip
import io
from collections.abc import Iterator
from dataclasses import dataclass, field

import mapbox_vector_tile
import numpy as np
import shapely
from numpy.typing import NDArray
from pmtiles.tile import Compression, TileType, zxy_to_tileid
from pmtiles.writer import Writer
from shapely import Geometry

Box = tuple[float, float, float, float]
"""West, south, east and north."""

WORLD: Box = (-180, -85, 180, 85)
# Tiles overlap by this share of their width, so that no seam shows.
MARGIN = 1 / 256


@dataclass(frozen=True)
class Level:
    zoom: int
    extent: int
    area: Box
    smallest: float = 4
    """Polygons of fewer square units than this are left out."""


@dataclass
class Layer:
    """Geometries in degrees. Those with equal properties become one feature a tile."""

    name: str
    geometries: list[Geometry] = field(default_factory=list)
    properties: list[dict[str, str]] = field(default_factory=list)

    def add(self, geometry: Geometry, **properties: str) -> None:
        self.geometries.append(geometry)
        self.properties.append(properties)


def mercator(degrees: NDArray[np.float64]) -> NDArray[np.float64]:
    """Longitudes and latitudes as shares of the world's width, from its north-west corner."""
    latitude = np.radians(np.clip(degrees[:, 1], -85.06, 85.06))
    south = (1 - np.arcsinh(np.tan(latitude)) / np.pi) / 2
    return np.column_stack([degrees[:, 0] / 360 + 0.5, south])


Pieces = tuple[NDArray[np.object_], NDArray[np.int64]]
"""Geometries, and the index in its layer of the one that each was cut from."""


def cut(
    pieces: list[Pieces], level: Level, z: int, x: int, y: int
) -> Iterator[tuple[int, int, list[Pieces]]]:
    """Halves the world until it reaches the level, so that no coast is clipped more than needed."""
    west, south, east, north = level.area
    (left, top), (right, bottom) = mercator(np.array([[west, north], [east, south]])) * 2**z
    if x + 1 <= left or x >= right or y + 1 <= top or y >= bottom:
        return
    box = np.array([x - MARGIN, y - MARGIN, x + 1 + MARGIN, y + 1 + MARGIN]) / 2**z
    within = []
    for geometries, indexes in pieces:
        clipped = shapely.clip_by_rect(geometries, *box)
        parts, whose = shapely.get_parts(clipped, return_index=True)
        within.append((parts, indexes[whose]))
    if z == level.zoom:
        yield x, y, within
        return
    for dx, dy in ((0, 0), (1, 0), (0, 1), (1, 1)):
        yield from cut(within, level, z + 1, 2 * x + dx, 2 * y + dy)


def features(layer: Layer, pieces: Pieces, level: Level, x: int, y: int) -> list[dict[str, object]]:
    units = shapely.transform(pieces[0], lambda at: (at * 2**level.zoom - (x, y)) * level.extent)
    kept = (shapely.get_dimensions(units) < 2) | (shapely.area(units) >= level.smallest)
    simple = shapely.simplify(units[kept], 0.8)
    groups: dict[tuple[int, tuple[tuple[str, str], ...]], list[Geometry]] = {}
    for geometry, index in zip(simple, pieces[1][kept], strict=True):
        key = (int(shapely.get_dimensions(geometry)), tuple(layer.properties[index].items()))
        groups.setdefault(key, []).append(geometry)
    collect = (shapely.multipoints, shapely.multilinestrings, shapely.multipolygons)
    return [
        {"geometry": collect[dimensions](parts), "properties": dict(properties)}
        for (dimensions, properties), parts in groups.items()
    ]


def tiles(layers: list[Layer], level: Level) -> dict[int, bytes]:
    """Every tile of the level's area, empty ones too: a missing tile means "not known"."""
    whole = [
        (
            shapely.transform(np.array(it.geometries, dtype=object), mercator),
            np.arange(len(it.geometries)),
        )
        for it in layers
    ]
    options = {"extents": level.extent, "y_coord_down": True}
    encoded = {}
    for x, y, within in cut(whole, level, 0, 0, 0):
        content = [
            {"name": layer.name, "features": features(layer, pieces, level, x, y)}
            for layer, pieces in zip(layers, within, strict=True)
        ]
        tile = mapbox_vector_tile.encode(content, default_options=options)
        encoded[zxy_to_tileid(level.zoom, x, y)] = gzip.compress(tile, mtime=0)
    return encoded


def archive(encoded: dict[int, bytes], area: Box, credit: str) -> bytes:
    output = io.BytesIO()
    writer = Writer(output)
    for tile_id in sorted(encoded):
        writer.write_tile(tile_id, encoded[tile_id])
    west, south, east, north = (round(degrees * 1e7) for degrees in area)
    header = {
        "tile_type": TileType.MVT,
        "tile_compression": Compression.GZIP,
        "min_lon_e7": west,
        "min_lat_e7": south,
        "max_lon_e7": east,
        "max_lat_e7": north,
        "center_zoom": 0,
        "center_lon_e7": (west + east) // 2,
        "center_lat_e7": (south + north) // 2,
    }
    writer.finalize(header, {"attribution": credit})
    return output.getvalue()
