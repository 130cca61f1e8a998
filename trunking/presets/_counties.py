"""The counties of Wyoming and North Dakota.

Centres (internal points) and areas are rounded from the US Census Bureau's 2019 Gazetteer, which is in the
public domain. Wyoming's county numbers and seats are from the list of licence-plate numbers at
kisscasper.com/why-is-cheyenne-2-the-history-of-wyoming-license-plate-numbers/.
"""

from typing import NamedTuple

from trunking.coverage import Position


class County(NamedTuple):
    name: str
    centre: Position
    area_km2: int
    seat: str | None = None


# By the number on the county's licence plates.
WYOMING = {
    1: County("Natrona", (42.98, -106.77), 13920, "Casper"),
    2: County("Laramie", (41.29, -104.66), 6960, "Cheyenne"),
    3: County("Sheridan", (44.78, -106.88), 6540, "Sheridan"),
    4: County("Sweetwater", (41.66, -108.88), 27170, "Green River"),
    5: County("Albany", (41.67, -105.72), 11160, "Laramie"),
    6: County("Carbon", (41.70, -106.93), 20630, "Rawlins"),
    7: County("Goshen", (42.09, -104.35), 5780, "Torrington"),
    8: County("Platte", (42.13, -104.95), 5470, "Wheatland"),
    9: County("Big Horn", (44.53, -107.99), 8180, "Basin"),
    10: County("Fremont", (43.05, -108.61), 24000, "Lander"),
    11: County("Park", (44.49, -109.59), 18040, "Cody"),
    12: County("Lincoln", (42.23, -110.68), 10610, "Kemmerer"),
    13: County("Converse", (42.98, -105.52), 11050, "Douglas"),
    14: County("Niobrara", (43.06, -104.47), 6810, "Lusk"),
    15: County("Hot Springs", (43.72, -108.44), 5200, "Thermopolis"),
    16: County("Johnson", (44.04, -106.59), 10810, "Buffalo"),
    17: County("Campbell", (44.19, -105.52), 12450, "Gillette"),
    18: County("Crook", (44.59, -104.57), 7420, "Sundance"),
    19: County("Uinta", (41.28, -110.56), 5410, "Evanston"),
    20: County("Washakie", (43.88, -107.67), 5810, "Worland"),
    21: County("Weston", (43.85, -104.57), 6220, "Newcastle"),
    22: County("Teton", (44.05, -110.43), 10920, "Jackson"),
    23: County("Sublette", (42.77, -109.92), 12780, "Pinedale"),
}

NORTH_DAKOTA = [
    County("Adams", (46.10, -102.53), 2560),
    County("Barnes", (46.94, -98.07), 3920),
    County("Benson", (48.07, -99.35), 3730),
    County("Billings", (47.01, -103.36), 2990),
    County("Bottineau", (48.79, -100.83), 4400),
    County("Bowman", (46.11, -103.51), 3020),
    County("Burke", (48.79, -102.52), 2920),
    County("Burleigh", (46.98, -100.47), 4320),
    County("Cass", (46.93, -97.25), 4580),
    County("Cavalier", (48.77, -98.46), 3910),
    County("Dickey", (46.11, -98.50), 2960),
    County("Divide", (48.81, -103.51), 3350),
    County("Dunn", (47.35, -102.61), 5390),
    County("Eddy", (47.72, -98.90), 1670),
    County("Emmons", (46.28, -100.24), 4030),
    County("Foster", (47.47, -98.87), 1680),
    County("Golden Valley", (46.94, -103.84), 2600),
    County("Grand Forks", (47.93, -97.45), 3730),
    County("Grant", (46.36, -101.64), 4310),
    County("Griggs", (47.46, -98.23), 1860),
    County("Hettinger", (46.44, -102.45), 2940),
    County("Kidder", (46.94, -99.73), 3710),
    County("LaMoure", (46.46, -98.53), 2980),
    County("Logan", (46.47, -99.50), 2620),
    County("McHenry", (48.23, -100.63), 4950),
    County("McIntosh", (46.11, -99.42), 2580),
    County("McKenzie", (47.74, -103.40), 7410),
    County("McLean", (47.53, -101.35), 6030),
    County("Mercer", (47.31, -101.83), 2880),
    County("Morton", (46.71, -101.30), 5040),
    County("Mountrail", (48.21, -102.36), 5030),
    County("Nelson", (47.92, -98.20), 2610),
    County("Oliver", (47.12, -101.33), 1890),
    County("Pembina", (48.77, -97.55), 2900),
    County("Pierce", (48.24, -99.97), 2800),
    County("Ramsey", (48.27, -98.74), 3370),
    County("Ransom", (46.45, -97.65), 2240),
    County("Renville", (48.71, -101.66), 2310),
    County("Richland", (46.27, -96.94), 3740),
    County("Rolette", (48.77, -99.84), 2430),
    County("Sargent", (46.11, -97.63), 2250),
    County("Sheridan", (47.58, -100.33), 2600),
    County("Sioux", (46.11, -101.06), 2920),
    County("Slope", (46.45, -103.46), 3160),
    County("Stark", (46.82, -102.66), 3470),
    County("Steele", (47.45, -97.72), 1850),
    County("Stutsman", (46.97, -98.96), 5950),
    County("Towner", (48.68, -99.25), 2700),
    County("Traill", (47.45, -97.16), 2230),
    County("Walsh", (48.38, -97.72), 3350),
    County("Ward", (48.22, -101.54), 5320),
    County("Wells", (47.58, -99.68), 3340),
    County("Williams", (48.36, -103.50), 5560),
]
