"""Filters: devices that measure, check or change a page on its way to another device."""
