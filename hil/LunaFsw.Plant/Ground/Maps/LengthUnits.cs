namespace LunaFsw.Plant.Ground.Maps;

/// <summary>The units that heights and pixels are published in.</summary>
internal static class LengthUnits
{
    private static readonly (int EpsgCode, double Metres, string[] Names)[] Table =
    [
        (9001, 1, ["m", "metre", "meter", "unknown", "unspecified", "none"]),
        (9036, 1000, ["km", "kilometre", "kilometer"]),
        (1033, 0.01, ["cm", "centimetre", "centimeter"]),
        (1025, 0.001, ["mm", "millimetre", "millimeter"]),
        (-1, 0.1, ["dm", "decimetre", "decimeter"]),
        (9002, 0.3048, ["ft", "foot", "feet", "internationalfoot", "internationalfeet"]),
        (9003, 1200.0 / 3937, ["usft", "ftus", "footus", "ussurveyfoot", "ussurveyfeet"]),
    ];

    /// <returns>Null if the code is none of them.</returns>
    public static double? MetresIn(int epsgCode) => Table.Where(unit => unit.EpsgCode == epsgCode).Max(unit => (double?)unit.Metres);

    /// <summary>Whatever its case, spacing or number.</summary>
    public static double? MetresIn(string name)
    {
        var word = string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();
        return Table.Where(unit => unit.Names.Any(one => word == one || (one.Length > 4 && word == one + "s")))
            .Max(unit => (double?)unit.Metres);
    }
}
