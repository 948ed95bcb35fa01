"""A case, and the items that a decoder must find in it."""
from dataclasses import dataclass, field

import adpcm


@dataclass
class Case:
    file: str
    data: bytes
    items: list
    options: list = field(default_factory=list)
    beside: dict = field(default_factory=dict)
    polygon_sectors: int = 0


def video(container, codec, pictures):
    return {"type": "video", "container": container, "codec": codec,
            "width": pictures[0].width, "height": pictures[0].height, "frames": len(pictures),
            "codes": [picture.codes() for picture in pictures]}


def still(codec, picture, size_is_guess):
    return {"type": "image", "container": "bs", "codec": codec,
            "width": picture.width, "height": picture.height, "size_is_guess": size_is_guess,
            "codes": [picture.codes()]}


def audio(container, rate, channels):
    return {"type": "audio", "container": container, "codec": "spu-adpcm", "rate": rate,
            "channels": len(channels), "samples": adpcm.samples(channels)}
