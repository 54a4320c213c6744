"""The airports among the stops, and what people call them."""

# A stop's name, and then the name to show and others to search by.
NAMES = {
    "Stockholm Airport (Arlanda)": ["Arlanda", "Arlanda flygplats", "Stockholm Arlanda"],
    "Gothenburg Airport (Landvetter)": [
        "Landvetter flygplats",
        "Landvetter",
        "Göteborg Landvetter",
        "Göteborg flygplats",
        "Gothenburg Airport",
    ],
    "Bromma flygplats": ["Bromma flygplats", "Bromma", "Stockholm Bromma"],
    "Malmö Airport": ["Sturup", "Sturup flygplats", "Malmö flygplats"],
    "Stockholm Skavsta Airport": [
        "Skavsta",
        "Skavsta flygplats",
        "Stockholm Skavsta",
        "Nyköping flygplats",
    ],
    "Stockholm Vasteras Airport": ["Västerås flygplats", "Hässlö", "Hässlö flygplats"],
    "Luleå Kallax flygplats": ["Kallax flygplats", "Kallax", "Luleå flygplats"],
    "Sundsvall-Härnösand flygplats": ["Midlanda", "Midlanda flygplats", "Sundsvall flygplats"],
    "Östersund flygplats Frösön": ["Östersund flygplats", "Frösö flygplats", "Åre Östersund"],
    "Dala Airport": ["Dala Airport", "Borlänge flygplats"],
    "Växjö Småland Airport": ["Växjö flygplats", "Småland Airport"],
    "Kalmar Öland Airport": ["Kalmar flygplats"],
    "Kristianstad Österlen Airport": ["Kristianstad flygplats", "Everöd flygplats"],
    "Jönköping flygplats": ["Jönköping flygplats", "Axamo", "Axamo flygplats"],
    "Ronneby flygplats": ["Ronneby flygplats", "Kallinge flygplats"],
    "Säve Flygplats": ["Säve flygplats"],
    "Umeå Flygplats": ["Umeå flygplats"],
    "Halmstad flygplats": ["Halmstad flygplats"],
    "Kiruna flygplats": ["Kiruna flygplats"],
    "Skellefteå flygplats": ["Skellefteå flygplats"],
    "Sveg flygplats": ["Sveg flygplats"],
    "Visby flygplats": ["Visby flygplats"],
}


def names(stop: str) -> list[str]:
    """With "Umeå flygplats" go "Umeå Airport" and "Umeås flygplats"."""
    found = [*NAMES[stop], stop]
    for name in NAMES[stop]:
        if (place := name.removesuffix(" flygplats")) != name:
            found += [f"{place} Airport", f"{place.removesuffix('s')}s flygplats"]
        elif " " in name and not name.endswith("Airport"):
            found += [f"{name} Airport", f"{name} flygplats"]
    return list(dict.fromkeys(found))
