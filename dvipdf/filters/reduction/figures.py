"""Replaces the images of an included PDF page, and leaves its content, fonts and tags as they are."""

from __future__ import annotations

from collections.abc import Callable
from weakref import WeakKeyDictionary

from dvipdf.errors import DvipdfError
from dvipdf.formats.pdf.nesting import is_image, nested_streams
from dvipdf.formats.pdf.objects import Dictionary, Stream, Value
from dvipdf.formats.pdf.values import entries_of, followed
from dvipdf.graphics.image import Image
from dvipdf.hints import Final
from dvipdf.pdfcontent.images import image_in_figure

_OUTDATED_KEYS: Final = ("DL", "Alternates")


class FigureImages:
    """Makes copies of forms, in which each image is what `replace` gives for it.

    `give_up` is told of an image that cannot be read, and of its file.
    """

    def __init__(
        self,
        replace: Callable[[Image], Image],
        give_up: Callable[[DvipdfError, str], None],
        image_pixels: int,
    ) -> None:
        self._replace = replace
        self._give_up = give_up
        self._image_pixels = image_pixels
        self._copies: WeakKeyDictionary[Stream, Stream | None] = WeakKeyDictionary()  # None if unchanged

    def form(self, form: Stream, file: str) -> Stream:
        streams = [stream for stream in nested_streams(form) if stream not in self._copies]
        for image in filter(is_image, streams):
            self._copies[image] = self._image(image, file)
        # Forms may refer to each other in a cycle, so all copies exist before any is filled.
        forms = [stream for stream in streams if not is_image(stream)]
        copies = {each: Stream({}, each.data) for each in forms if self._holds_new_image(each)}
        self._copies.update({each: copies.get(each) for each in forms})
        for original, copy in copies.items():
            copy.dictionary = {**original.dictionary, "Resources": self._resources(original)}
        return self._copies[form] or form

    def forget_copies(self) -> None:
        self._copies.clear()

    def _holds_new_image(self, form: Stream) -> bool:
        return any(self._copies.get(inner) for inner in nested_streams(form))

    def _copy_of(self, value: Value) -> Value:
        target = followed(value)
        return self._copies.get(target) or value if isinstance(target, Stream) else value

    def _resources(self, form: Stream) -> Dictionary:
        resources = entries_of(form.dictionary.get("Resources"))
        changes = {"XObject": self._copy_of, "Pattern": self._copy_of, "ExtGState": self._graphics_state}
        for category, change in changes.items():
            if isinstance(members := resources.get(category), dict):
                resources[category] = {name: change(member) for name, member in members.items()}
        return resources

    def _graphics_state(self, state: Value) -> Value:
        mask = entries_of(entries_of(state).get("SMask"))
        group = self._copy_of(mask.get("G"))
        return state if group is mask.get("G") else {**entries_of(state), "SMask": {**mask, "G": group}}

    def _image(self, stream: Stream, file: str) -> Stream | None:
        entries = entries_of(stream)
        if entries.get("ImageMask") is True or entries.get("BitsPerComponent") == 1:
            return None
        try:
            original = image_in_figure(stream, self._image_pixels)
        except DvipdfError as error:
            self._give_up(error, file)
            return None
        original.file = file
        image, alpha = self._replace(original), entries.get("SMask")
        if image is original:
            return None
        result = _with_data_of(image, original, stream)
        if isinstance(alpha, Stream) and image.alpha and original.alpha:
            if image.alpha is not original.alpha:
                alpha = _with_data_of(image.alpha, original.alpha, alpha)
            if "Matte" in alpha.dictionary:  # the image's reader has taken its colours apart from that
                alpha = Stream({**alpha.dictionary, "Matte": None}, alpha.data)
            result.dictionary["SMask"] = alpha
        elif image.alpha is not None and entries.get("SMaskInData"):
            result.dictionary.update(SMask=image.alpha, SMaskInData=None)
        return result


def _with_data_of(image: Image, original: Image, stream: Stream) -> Stream:
    """A copy of `stream`, from which `original` was read, with the samples of `image`."""
    entries = {key: entry for key, entry in stream.dictionary.items() if key not in _OUTDATED_KEYS}
    entries.update(Width=image.width, Height=image.height, BitsPerComponent=image.bits)
    entries.update(Filter=image.filter, DecodeParms=image.parameters, Decode=image.decode and [*image.decode])
    if image.space is not None and (image.space is not original.space or "ColorSpace" not in entries):
        entries["ColorSpace"] = image.space.definition
    return Stream({key: entry for key, entry in entries.items() if entry is not None}, image.data)
