"""Converts the colours of what came as PDF objects: included pages, their resources, and annotations.

The objects are copied with other colours and are not interpreted, so their text, fonts and tags stay whole.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from weakref import WeakKeyDictionary

from dvipdf.filters.colors.content import FIGURE_PART, ContentRewriter
from dvipdf.filters.colors.images import converted_image
from dvipdf.filters.colors.shadings import converted_shading
from dvipdf.filters.colors.spaces import SpaceConversions
from dvipdf.formats.pdf.objects import Dictionary, Indirect, Shared, Stream, Value
from dvipdf.formats.pdf.streams import data_of
from dvipdf.formats.pdf.values import entries_of, followed, numbers_of
from dvipdf.hints import Final
from dvipdf.pdfcontent.images import DecodedJpeg, image_in_figure

Convert = Callable[[Value], Value]

_ENCODING_KEYS: Final = ("Filter", "DecodeParms", "DL")
_DEFAULT_SPACES: Final = ("DefaultGray", "DefaultRGB", "DefaultCMYK")  # they would redefine the new colours


class PdfObjects:
    """Makes converted copies of PDF objects, each only once.

    `painted` converts a Drawing, an Image or another of our own values that stands among the objects.
    `soft_mask` converts a soft-mask dictionary.
    """

    def __init__(
        self, spaces: SpaceConversions, image_pixels: int, painted: Convert, soft_mask: Convert
    ) -> None:
        self._spaces = spaces
        self._image_pixels = image_pixels
        self._painted = painted
        self._soft_mask = soft_mask
        self._copies: WeakKeyDictionary[Indirect, Value] = WeakKeyDictionary()  # None if it is unchanged
        # Forms may refer to each other in a cycle or a long chain, so a copy starts empty and waits here.
        self._unfilled: list[Callable[[], None]] = []
        self._undefined: list[tuple[Shared, Shared, Convert]] = []

    def form(self, form: Value) -> Value:
        return self._filled(self._once(form, partial(self._xobject, {})))

    def resources(self, resources: Value) -> Dictionary:
        return entries_of(self._filled(self._resources(resources)))

    def group(self, group: Value) -> Dictionary:
        """A transparency group's attributes. It blends in the target's model, if it names a space at all."""
        entries = entries_of(group)
        return {**entries, "CS": self._spaces.target.space.definition} if "CS" in entries else entries

    def annotation(self, annotation: Value) -> Value:
        """An annotation with its colours and appearances converted (ISO 32000-1, 12.5)."""
        if not isinstance(annotation, dict):
            return annotation
        result = self._with_device_colors(annotation, "C", "IC")
        if characteristics := entries_of(result.get("MK")):
            result["MK"] = self._with_device_colors(characteristics, "BC", "BG")
        if isinstance(text_style := followed(result.get("DA")), bytes):
            result["DA"] = ContentRewriter(self._spaces, {}, lambda _: None).rewrite(text_style)
        if isinstance(appearances := followed(result.get("AP")), dict):
            result["AP"] = {key: self._appearance(entry) for key, entry in appearances.items()}
        return result

    def convert_late_objects(self) -> None:
        """Convert the objects that were used before the document defined them, and are defined by now."""
        waiting, self._undefined = self._undefined, []
        for original, copy, convert in waiting:
            if followed(original) is None:
                self._undefined.append((original, copy, convert))
            else:
                copy.value = self._filled(self._once(followed(original), convert))

    def _appearance(self, appearance: Value) -> Value:
        states = followed(appearance)
        if isinstance(states, dict):
            return {state: self.form(form) for state, form in states.items()}
        return self.form(appearance)

    def _with_device_colors(self, entries: Dictionary, *keys: str) -> Dictionary:
        result = dict(entries)
        for key in keys:
            if len(color := numbers_of(entries.get(key))) in (3, 4):
                result[key] = list(self._spaces.device_color(color))
        return result

    def _filled(self, value: Value) -> Value:
        while self._unfilled:
            self._unfilled.pop()()
        return value

    def _once(self, value: Value, convert: Convert) -> Value:
        """What `convert` makes of the object that `value` stands for. A reference stays a reference."""
        if not isinstance(value, Indirect):
            return self._attempt(value, convert)
        if value not in self._copies:
            target = followed(value)
            if isinstance(value, Shared) and target is None:
                copy = self._copies[value] = Shared()
                self._undefined.append((value, copy, convert))
            elif isinstance(value, Shared) and isinstance(target, Indirect):
                return self._once(target, convert)
            else:
                self._copies[value] = None  # in case it refers to itself
                result = self._attempt(target, convert)
                if result is not target:
                    self._copies[value] = result if isinstance(result, Indirect) else Shared(result)
        return self._copies[value] or value

    def _attempt(self, value: Value, convert: Convert) -> Value:
        is_ours = isinstance(value, Indirect) and not isinstance(value, Stream)
        return self._painted(value) if is_ours else self._spaces.attempt(FIGURE_PART, value, convert)

    def _resources(self, resources: Value) -> Value:
        given = followed(resources)
        if not isinstance(given, dict):
            return resources
        named = entries_of(given.get("ColorSpace"))
        converters: dict[str, Convert] = {
            "XObject": partial(self._xobject, named),
            "Pattern": partial(self._pattern, named),
            "Font": partial(self._font, named),
            "Shading": self._shading,
            "ExtGState": self._graphics_state,
        }
        result = dict(given)
        for category, convert in converters.items():
            if isinstance(members := followed(given.get(category)), dict):
                result[category] = {name: self._once(member, convert) for name, member in members.items()}
        if named:
            kept = {name: space for name, space in named.items() if name not in _DEFAULT_SPACES}
            result["ColorSpace"] = {name: self._attempt(space, self._space) for name, space in kept.items()}
        return result

    def _space(self, space: Value) -> Value:
        return self._spaces.conversion(space).result.definition

    def _xobject(self, named: Dictionary, xobject: Value) -> Value:
        if not isinstance(xobject, Stream):
            return xobject
        is_image = entries_of(xobject).get("Subtype") == "Image"
        return self._image(xobject) if is_image else self._content(named, xobject)

    def _pattern(self, named: Dictionary, pattern: Value) -> Value:
        if isinstance(pattern, Stream):
            return self._content(named, pattern)
        if not isinstance(pattern, dict):
            return pattern
        return {**pattern, "Shading": self._once(pattern.get("Shading"), self._shading)}

    def _shading(self, shading: Value) -> Value:
        return converted_shading(shading, self._spaces) if isinstance(shading, (dict, Stream)) else shading

    def _graphics_state(self, state: Value) -> Value:
        entries = entries_of(state)
        mask = entries.get("SMask")
        return {**entries, "SMask": self._soft_mask(mask)} if isinstance(mask, dict) else state

    def _font(self, named: Dictionary, font: Value) -> Value:
        """A Type 3 font's glyphs may paint in colours of their own (ISO 32000-1, 9.6.5)."""
        if not isinstance(font, dict) or followed(font.get("Subtype")) != "Type3":
            return font
        result = dict(font)

        def fill() -> None:
            resources = font.get("Resources")
            spaces = named if resources is None else entries_of(entries_of(resources).get("ColorSpace"))
            images: Dictionary = {}
            result["CharProcs"] = {
                name: self._attempt(glyph, partial(self._rewritten, spaces, images))
                for name, glyph in entries_of(font.get("CharProcs")).items()
            }
            result["Resources"] = self._with_images(resources, images)

        self._unfilled.append(fill)
        return result

    def _content(self, named: Dictionary, stream: Stream) -> Stream:
        """A form or a tiling pattern. If it has no resources of its own, it uses the `named` spaces."""
        result = Stream({}, b"")

        def fill() -> None:
            resources = stream.dictionary.get("Resources")
            spaces = {**named, **entries_of(entries_of(resources).get("ColorSpace"))}
            images: Dictionary = {}
            rewritten = self._attempt(stream, partial(self._rewritten, spaces, images))
            assert isinstance(rewritten, Stream)
            result.data, result.dictionary = rewritten.data, dict(rewritten.dictionary)
            if resources is not None or images:
                result.dictionary["Resources"] = self._with_images(resources, images)
            if followed(result.dictionary.get("Group")) is not None:
                result.dictionary["Group"] = self.group(result.dictionary["Group"])

        self._unfilled.append(fill)
        return result

    def _with_images(self, resources: Value, images: Dictionary) -> Value:
        """The converted resources, with the XObjects that have replaced inline images."""
        converted = self._once(resources, self._resources)
        if not images:
            return converted
        entries = entries_of(converted)
        return {**entries, "XObject": {**entries_of(entries.get("XObject")), **images}}

    def _rewritten(self, named: Dictionary, images: Dictionary, stream: Value) -> Value:
        """The stream with its colour operators converted. Its converted inline images go to `images`."""
        if not isinstance(stream, Stream):
            return stream

        def place_image(image: Stream) -> str | None:
            converted = self._image(image)
            if converted is image:
                return None
            name = f"Inline.{len(images)}"
            images[name] = converted
            return name

        original = data_of(stream)
        data = ContentRewriter(self._spaces, named, place_image).rewrite(original)
        return stream if data == original else Stream(_without(stream.dictionary, *_ENCODING_KEYS), data)

    def _image(self, stream: Stream) -> Stream:
        entries = entries_of(stream)
        if entries.get("ImageMask") is True:
            return stream
        if "ColorSpace" in entries:
            conversion = self._spaces.conversion(entries["ColorSpace"])
            if conversion.changes_nothing:
                return stream
            if conversion.kept is not None:
                return Stream({**entries, "ColorSpace": conversion.kept.definition}, stream.data)
        # Colours that are mixed with a matte must be taken apart from it before they are converted.
        has_matte = bool(numbers_of(entries_of(entries.get("SMask")).get("Matte")))
        masks = [key for key in ("Mask", "SMask") if isinstance(entries.get(key), Indirect) and not has_matte]
        alone = Stream(_without(entries, *masks), stream.data)
        original = image_in_figure(alone, self._image_pixels, self._spaces.warn)
        image = converted_image(original, self._spaces)
        if image is original or image.space is None:
            return stream
        result = _without(entries, *_ENCODING_KEYS, "Decode", "Alternates")
        result.update(ColorSpace=image.space.definition, BitsPerComponent=image.bits)
        result.update(Width=image.width, Height=image.height, SMaskInData=None)
        if image.stencil is not None:
            size: Dictionary = {"Width": image.width, "Height": image.height}
            result["Mask"] = Stream({"Subtype": "Image", "ImageMask": True, **size}, image.stencil.data)
        alpha = entries.get("SMask")
        if isinstance(alpha, Stream) and has_matte:
            result["SMask"] = Stream(_without(alpha.dictionary, "Matte"), alpha.data)
        elif image.alpha is not None:  # it lay within JPEG 2000 data
            result["SMask"] = image.alpha
        return (DecodedJpeg if image.was_jpeg else Stream)(result, image.data)


def _without(entries: Dictionary, *keys: str) -> Dictionary:
    return {key: entry for key, entry in entries.items() if key not in keys}
