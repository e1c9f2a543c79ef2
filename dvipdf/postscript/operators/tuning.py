"""User, system, device and distiller parameters (PLRM appendix C).

They tune a printer's memory or a distiller's compression. Prologues read them without asking whether they
exist, so each has a value. New values are remembered, and do not affect the output.
"""

from __future__ import annotations

from dvipdf.hints import Final
from dvipdf.postscript.interpreter import Interpreter
from dvipdf.postscript.objects import GLOBAL_EPOCH, MAX_INTEGER, Array, Dict, Operator, make_string

_CACHE_SIZE: Final = 1 << 20
_ITEM_LIMITS: Final = "MaxFontItem MaxFormItem MaxPatternItem MaxUPathItem MaxScreenItem VMThreshold"
_CACHES: Final = (
    "FontCache FormCache PatternCache UPathCache OutlineCache ScreenStorage DisplayList SourceList "
    "StoredScreenCache"
)
_DISTILLER_SWITCHES_ON: Final = (
    "AutoPositionEPSFiles CompressPages DetectBlends EmbedAllFonts PreserveCopyPage "
    "PreserveOverprintSettings SubsetFonts UseFlateCompression PassThroughJPEGImages"
)
_DISTILLER_SWITCHES_OFF: Final = (
    "ASCII85EncodePages ConvertCMYKImagesToRGB ConvertImagesToIndexed CreateJobTicket DoThumbnails "
    "EmitDSCWarnings LZWEncodePages LockDistillerParams Optimize ParseDSCComments ParseDSCCommentsForDocInfo "
    "PreserveEPSInfo PreserveHalftoneInfo PreserveOPIComments UsePrologue"
)


def install_parameters(vm: Interpreter) -> None:
    """Define setuserparams, currentuserparams and their kin in systemdict."""
    _define_pair(vm, "user", Dict(_user_parameters(vm)))
    _define_pair(vm, "system", Dict(_system_parameters(), GLOBAL_EPOCH))
    _define_pair(vm, "distiller", Dict(_distiller_parameters()))
    _define_device_pair(vm)


def _user_parameters(vm: Interpreter) -> dict[object, object]:
    values: dict[object, object] = dict.fromkeys(_ITEM_LIMITS.split(), _CACHE_SIZE)
    values.update(MaxOpStack=vm.limits.stack, MaxDictStack=vm.limits.depth, MaxExecStack=vm.limits.depth)
    values.update(MaxLocalVM=MAX_INTEGER, VMReclaim=0, MinFontCompress=1000, MaxSuperScreen=1016)
    values.update(IdiomRecognition=False, AccurateScreens=False, OverrideICC=False, HalftoneMode=0)
    values.update(JobName=make_string(b""), JobTimeout=0, WaitTimeout=0)
    return values


def _system_parameters() -> dict[object, object]:
    values: dict[object, object] = {}
    for cache in _CACHES.split():
        values["Max" + cache], values["Cur" + cache] = _CACHE_SIZE, 0
    values.update(MaxDisplayAndSourceList=_CACHE_SIZE, MaxImageBuffer=_CACHE_SIZE)
    values.update(MaxGlobalVM=MAX_INTEGER, RamSize=MAX_INTEGER, InstalledRam=MAX_INTEGER)
    values.update(ByteOrder=False, FactoryDefaults=False, DoPrintErrors=False, DoStartPage=False)
    values.update(Revision=10000, BuildTime=0, PageCount=0, StartupMode=0, JobTimeout=0, WaitTimeout=0)
    texts = {
        "RealFormat": b"IEEE",
        "PrinterName": b"dvipdf",
        "LicenseID": b"",
        "CurInputDevice": b"",
        "CurOutputDevice": b"",
        # The name that the language gives to a resource folder that does not exist.
        "FontResourceDir": b"%null",
        "GenericResourceDir": b"%null",
        "GenericResourcePathSep": b"/",
    }
    values.update({name: make_string(text) for name, text in texts.items()})
    return values


def _distiller_parameters() -> dict[object, object]:
    values: dict[object, object] = dict.fromkeys(_DISTILLER_SWITCHES_ON.split(), True)
    values.update(dict.fromkeys(_DISTILLER_SWITCHES_OFF.split(), False))
    values.update(CoreDistVersion=5000, CompatibilityLevel=1.7, AutoRotatePages="None", Binding="Left")
    values.update(ColorConversionStrategy="LeaveColorUnchanged", DefaultRenderingIntent="Default")
    values.update(TransferFunctionInfo="Apply", UCRandBGInfo="Remove", OPM=0, ImageMemory=_CACHE_SIZE)
    values.update(CannotEmbedFontPolicy="Warning", MaxSubsetPct=100, StartPage=1, EndPage=-1)
    values.update(AlwaysEmbed=Array([]), NeverEmbed=Array([]))
    for profile in ("CalCMYKProfile", "CalGrayProfile", "CalRGBProfile", "sRGBProfile"):
        values[profile] = make_string(b"None")
    for kind in ("Color", "Gray", "Mono"):
        values[f"Encode{kind}Images"] = True
        values[f"Downsample{kind}Images"] = values[f"AntiAlias{kind}Images"] = False
        values[f"{kind}ImageFilter"] = "FlateEncode"
        values[f"{kind}ImageDict"] = Dict({})
        values[f"{kind}ImageDepth"] = -1
        values[f"{kind}ImageResolution"] = 720
        values[f"{kind}ImageDownsampleType"] = "Subsample"
        values[f"{kind}ImageDownsampleThreshold"] = 1.5
        if kind != "Mono":
            values[f"AutoFilter{kind}Images"] = False
            values[f"{kind}ACSImageDict"] = Dict({})
    return values


def _define_pair(vm: Interpreter, kind: str, values: Dict) -> None:
    def set_parameters(vm: Interpreter) -> None:
        for key, value in list(vm.pop_dict().entries.items()):
            vm.put(values, key, value)

    def current_parameters(vm: Interpreter) -> None:
        vm.push(vm.new_dict(values.entries.copy()))

    setter, getter = f"set{kind}params", f"current{kind}params"
    vm.systemdict.entries[setter] = Operator(setter, set_parameters)
    vm.systemdict.entries[getter] = Operator(getter, current_parameters)


def _define_device_pair(vm: Interpreter) -> None:
    devices: dict[str, dict[object, object]] = {}

    def set_parameters(vm: Interpreter) -> None:
        """device dict ->"""
        device, given = vm.peek_string(1).text(), vm.peek_dict()
        devices.setdefault(device.strip("%"), {}).update(given.entries)
        vm.drop(2)

    def current_parameters(vm: Interpreter) -> None:
        """device -> dict"""
        vm.replace(1, vm.new_dict(devices.get(vm.peek_string().text().strip("%"), {}).copy()))

    vm.systemdict.entries["setdevparams"] = Operator("setdevparams", set_parameters)
    vm.systemdict.entries["currentdevparams"] = Operator("currentdevparams", current_parameters)
