"""The quantities that many functions share. `Annotated[Length, "…"]` gives one its own help."""

from typing import Annotated

from heatsheet.catalog.arrays import Floats, Mask
from heatsheet.catalog.kinds import Flag, Plausible, Quantity
from heatsheet.catalog.language import N_

ABSOLUTE_ZERO = -273.15
USUAL_REYNOLDS = (1, 1e7)
_TYPED_IN_MILLIMETRES = N_("{name} is {value} m, which is so large that it looks typed in mm.")


def positive(help: str, unit: str = "", usual: tuple[float, float] | None = None) -> Quantity:
    return Quantity(help, unit, low=0, above_low=True, usual=usual)


def non_negative(help: str, unit: str = "", usual: tuple[float, float] | None = None) -> Quantity:
    return Quantity(help, unit, low=0, usual=usual)


def size(help: str, rarely_above: float, may_be_zero: bool = False) -> Quantity:
    """A length, with a caution from `rarely_above` metres on. Its usual values span the five decades below that."""
    plausible = Plausible(_TYPED_IN_MILLIMETRES, high=rarely_above)
    usual = (rarely_above * 1e-5, rarely_above)
    return Quantity(help, "m", low=0, above_low=not may_be_zero, usual=usual, plausible=plausible)


TEMPERATURE = Quantity("Temperature", "°C", low=ABSOLUTE_ZERO)
CONDUCTIVITY = positive("Thermal conductivity", "W/(m·K)")
SIZE = size("Half-thickness of a slab, or radius", 5)
THICKNESS = size("Thickness", 3)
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
Extent = Annotated[Floats, positive("Length", "m", usual=(1e-3, 1e4))]
Thickness = Annotated[Floats, THICKNESS]
Size = Annotated[Floats, SIZE]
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
Reynolds = Annotated[Floats, non_negative("Reynolds number", usual=USUAL_REYNOLDS)]
Prandtl = Annotated[Floats, positive("Prandtl number", usual=(0.005, 1e4))]
Rayleigh = Annotated[Floats, non_negative("Rayleigh number", usual=(100, 1e12))]
Nusselt = Annotated[Floats, non_negative("Nusselt number", usual=(1, 1e4))]

EXTRAPOLATE = Flag("TRUE lifts the range of the correlation")
Extrapolate = Annotated[Mask, EXTRAPOLATE]
