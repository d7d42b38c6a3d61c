"""The quantities that many functions share. `Annotated[Length, "…"]` gives one its own help."""

import math
from typing import Annotated

from heatsheet.catalog.arrays import Floats, Mask
from heatsheet.catalog.kinds import Doubt, Flag, Quantity
from heatsheet.catalog.language import N_

ABSOLUTE_ZERO = -273.15


def positive(help: str, unit: str = "") -> Quantity:
    return Quantity(help, unit, low=0, above_low=True)


def in_millimetres(metres: float) -> Doubt:
    return Doubt(metres, math.inf, N_("{name} is {value} m, which is so large that it looks typed in mm."))


def size(help: str, rarely_above: float, may_be_zero: bool = False) -> Quantity:
    return Quantity(help, "m", low=0, above_low=not may_be_zero, doubt=in_millimetres(rarely_above))


def non_negative(help: str, unit: str = "") -> Quantity:
    return Quantity(help, unit, low=0)


TEMPERATURE = Quantity("Temperature", "°C", low=ABSOLUTE_ZERO)
CONDUCTIVITY = positive("Thermal conductivity", "W/(m·K)")
TIME = non_negative("Time since the start", "s")
EMISSIVITY = Quantity("Emissivity of the surface", low=0, high=1)
FILM = Quantity("Heat transfer coefficient", "W/(m²·K)", low=0, may_be_infinite=True)
FLUX = Quantity("Heat flux", "W/m²")

Number = Annotated[Floats, Quantity("A number")]
Temperature = Annotated[Floats, TEMPERATURE]
Initial = Annotated[Temperature, "Uniform temperature at the start"]
Ambient = Annotated[Temperature, "Temperature of the fluid far from the surface"]
Surface = Annotated[Temperature, "Temperature of the surface"]
Surroundings = Annotated[Temperature, "Temperature of the surroundings, never in kelvin"]
Target = Annotated[Temperature, "Temperature to be reached"]
Measured = Annotated[Temperature, "Temperature that was measured"]

Length = Annotated[Floats, size("Characteristic length", 100)]
Extent = Annotated[Floats, positive("Length", "m")]
Thickness = Annotated[Floats, size("Thickness", 3)]
Size = Annotated[Floats, size("Half-thickness of a slab, or radius", 5)]
Diameter = Annotated[Floats, size("Diameter", 5)]
MassFlow = Annotated[Floats, positive("Mass flow rate", "kg/s")]
Distance = Annotated[Floats, non_negative("Distance", "m")]
Area = Annotated[Floats, positive("Area", "m²")]
Volume = Annotated[Floats, positive("Volume", "m³")]
Time = Annotated[Floats, TIME]
Moment = Annotated[Time, "Time since the start; leave out for the steady state"]
Velocity = Annotated[Floats, non_negative("Speed of the fluid", "m/s")]

Conductivity = Annotated[Floats, CONDUCTIVITY]
Density = Annotated[Floats, positive("Density", "kg/m³")]
SpecificHeat = Annotated[Floats, positive("Specific heat", "J/(kg·K)")]
Diffusivity = Annotated[Floats, positive("Thermal diffusivity", "m²/s")]
Effusivity = Annotated[Floats, positive("Thermal effusivity", "W·s^0.5/(m²·K)")]
Emissivity = Annotated[Floats, EMISSIVITY]
Film = Annotated[Floats, FILM]
FiniteFilm = Annotated[Floats, non_negative(FILM.help, FILM.unit)]
Flux = Annotated[Floats, FLUX]
Power = Annotated[Floats, Quantity("Heat rate", "W")]
Generation = Annotated[Floats, Quantity("Heat generated in unit volume", "W/m³")]

Biot = Annotated[Floats, Quantity("Biot number, hL/k", low=0, may_be_infinite=True)]
Fourier = Annotated[Floats, non_negative("Fourier number, αt/L²")]
Theta = Annotated[Floats, Quantity("Dimensionless temperature, (T − T∞)/(Ti − T∞)", low=0, high=1)]
Reynolds = Annotated[Floats, non_negative("Reynolds number")]
Prandtl = Annotated[Floats, positive("Prandtl number")]
Rayleigh = Annotated[Floats, non_negative("Rayleigh number")]
Nusselt = Annotated[Floats, non_negative("Nusselt number")]

EXTRAPOLATE = Flag("TRUE lifts the range of the correlation")
Extrapolate = Annotated[Mask, EXTRAPOLATE]
