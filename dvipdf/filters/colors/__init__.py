"""The conversion of everything on a page to gray, RGB or CMYK. `filter.ColorConversion` is the filter."""
