using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace LunaFsw.Plant.Ground.Maps;

/// <summary>What GeoTIFF and GDAL add to a TIFF.</summary>
internal static class GeoTags
{
    private const TiffTag ModelPixelScale = (TiffTag)33550;
    private const TiffTag ModelTransformation = (TiffTag)34264;
    private const TiffTag GeoKeyDirectory = (TiffTag)34735;
    private const TiffTag GdalNoData = (TiffTag)42113;

    private const int ModelTypeKey = 1024;
    private const int LinearUnitsKey = 3076;
    private const int VerticalUnitsKey = 4099;
    private const int Geographic = 2;
    private const int Metre = 9001;

    private const double LeastPixelM = 0.01;
    private const double MostPixelM = 10_000;

    /// <summary>Rounding leaves this much turn in a north-up matrix.</summary>
    private const double MostTurnRad = 1e-9;

    /// <exception cref="UnusableMapException">It is not a north-up grid in metres.</exception>
    public static (double EastM, double SouthM) PixelSize(Tiff tiff)
    {
        RequireMetres(tiff);
        var (eastM, southM) = (tiff.GetField(ModelPixelScale)?[^1].ToDoubleArray(), tiff.GetField(ModelTransformation)?[^1].ToDoubleArray())
            switch
        {
            ([not 0 and var x, not 0 and var y, ..], _) => (x, y),
            (_, { Length: 16 } matrix) => Math.Abs(matrix[1]) + Math.Abs(matrix[4]) <= MostTurnRad * Math.Abs(matrix[0])
                ? (matrix[0], -matrix[5])
                : throw new UnusableMapException("it is rotated; make it north-up with gdalwarp"),
            _ => throw new UnusableMapException("it has no pixel size; expected a GeoTIFF with ModelPixelScale or ModelTransformation"),
        };
        return (eastM, southM) switch
        {
            ( >= LeastPixelM and <= MostPixelM, >= LeastPixelM and <= MostPixelM) => (eastM, southM),
            ( < 0, _) or (_, < 0) => throw new UnusableMapException("it is mirrored; make it north-up with gdalwarp"),
            _ => throw new UnusableMapException(
                $"its pixels are {eastM:G4} by {southM:G4}; expected metres, not degrees, from {LeastPixelM} to {MostPixelM}"),
        };
    }

    /// <returns>NaN if the file names no number.</returns>
    public static double NoDataValue(Tiff tiff) =>
        double.TryParse(tiff.GetField(GdalNoData)?[^1].ToString().Trim('\0'), CultureInfo.InvariantCulture, out var value)
            ? value
            : double.NaN;

    private static void RequireMetres(Tiff tiff)
    {
        // After a header of four, each key is its number, where its value is (0: here), a count and the value.
        foreach (var key in (tiff.GetField(GeoKeyDirectory)?[^1].ToUShortArray() ?? []).Chunk(4).Skip(1))
        {
            switch (key)
            {
                case [ModelTypeKey, 0, _, Geographic]:
                    throw new UnusableMapException("its pixels are in degrees; project it to metres with gdalwarp");
                case [LinearUnitsKey or VerticalUnitsKey, 0, _, not (0 or Metre) and var unit]:
                    throw new UnusableMapException($"its unit of length has code {unit}; expected metres, {Metre}");
            }
        }
    }
}
