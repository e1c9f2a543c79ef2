"""The page device (PLRM 6.1).

A PostScript file ends its own pages, through `PageOutput`. In a DVI file, the operators that end one do
nothing.
"""

from __future__ import annotations

from functools import partial

from dvipdf.hints import Final
from dvipdf.postscript.graphics.state import PIXELS_PER_POINT
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import OperatorTable

OPERATORS: Final = OperatorTable()


def _operate_on_page(name: str, vm: Interpreter) -> None:
    # Drivers ignore these in figures, which call them routinely. Code on the page intends them.
    if not vm.graphics.initial.is_page:
        return
    output = vm.graphics.page_output
    if output is not None and name == "erasepage":
        output.erase_page()
    elif output is not None:
        output.show_page(resets_graphics=name == "showpage")
    elif vm.save_floor > 0:
        vm.notices.warn("unsupported", f"{name} is ignored, because the DVI file decides where pages end")


for _name in ("showpage", "copypage", "erasepage"):
    OPERATORS.add(_name, partial(_operate_on_page, _name))


@OPERATORS.define("nulldevice")
def op_nulldevice(vm: Interpreter) -> None:
    vm.graphics.null_device()


@OPERATORS.define("setpagedevice")
def op_setpagedevice(vm: Interpreter) -> None:
    """request ->"""
    request = vm.pop_dict()
    graphics = vm.graphics
    if graphics.initial.is_page and graphics.page_output is not None:
        graphics.page_output.set_up(request)
    elif graphics.initial.is_page:
        graphics.page_device.update(request.entries)
        if graphics.on_page_device is not None:
            graphics.on_page_device(request)


@OPERATORS.define("currentpagedevice")
def op_currentpagedevice(vm: Interpreter) -> None:
    """-> parameters"""
    graphics = vm.graphics
    resolution = 72.0 * PIXELS_PER_POINT
    entries: dict[object, object] = {
        "PageOffset": vm.new_array([0, 0]),
        "Margins": vm.new_array([0, 0]),
        "ImagingBBox": None,
        "NumCopies": None,
        "Orientation": 0,
        "Duplex": False,
        "Tumble": False,
        "ManualFeed": False,
        "Separations": False,
        "SeparationColorNames": vm.new_array([]),
        "ProcessColorModel": "DeviceRGB",
        "Colors": 3,
        "UseCIEColor": False,
        "Policies": vm.new_dict({"PolicyNotFound": 1, "PageSize": 7}),
        "InputAttributes": vm.new_dict(),
        "OutputAttributes": vm.new_dict(),
        "Install": vm.new_array([], True),
        "BeginPage": vm.new_array([vm.name("pop")], True),
        "EndPage": vm.new_array([vm.name("exch"), vm.name("pop"), 2, vm.name("ne")], True),
    }
    entries.update(graphics.page_device)
    size = (graphics.sheet.width, graphics.sheet.height)
    entries["PageSize"] = vm.new_array(list(graphics.page_output.size() if graphics.page_output else size))
    entries["HWResolution"] = vm.new_array([resolution, resolution])
    vm.push(vm.new_dict(entries if graphics.hidden_painter is None else {}))
