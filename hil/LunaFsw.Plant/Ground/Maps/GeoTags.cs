using BitMiracle.LibTiff.Classic;
using static System.FormattableString;

namespace LunaFsw.Plant.Ground.Maps;

/// <summary>What GeoTIFF adds to a TIFF: where its pixels lie, and in which units.</summary>
internal sealed class GeoTags
{
    private const TiffTag ModelPixelScale = (TiffTag)33550, ModelTiepoint = (TiffTag)33922, ModelTransformation = (TiffTag)34264;
    private const TiffTag GeoKeyDirectory = (TiffTag)34735, GeoDoubleParams = (TiffTag)34736;

    private const int ModelTypeKey = 1024, RasterTypeKey = 1025, SemiMajorKey = 2057, SemiMinorKey = 2058, InverseFlatteningKey = 2059;
    private const int LinearUnitsKey = 3076, LinearUnitSizeKey = 3077, VerticalKey = 4096, VerticalUnitsKey = 4099;
    private const int Geographic = 2, PixelIsPoint = 2;

    private const double LeastPixelM = 0.01;
    private const double MostPixelM = 10_000;

    /// <summary>Rounding leaves this much turn in a north-up matrix.</summary>
    private const double MostTurnRad = 1e-9;

    /// <summary>EPSG's vertical systems in feet. GeoTIFF 1.1 leaves their units, and those of the grid beside them, unsaid.</summary>
    private static readonly double[] SystemsInFeet = [5614, 5702, 5754, 6130, 6131, 6132, 6358, 6359, 6360, 8050, 8051, 8052, 8053, 8228];

    private readonly Dictionary<int, double> _keys = [];
    private readonly double[] _scale;
    private readonly double[] _tiepoints;

    /// <summary>Row by row: x and y from the column and the row. Empty if the file has no grid.</summary>
    private readonly double[] _grid;

    public GeoTags(Tiff tiff)
    {
        (_scale, _tiepoints) = (Doubles(ModelPixelScale), Doubles(ModelTiepoint));
        var tie = _tiepoints.Length >= 6 ? _tiepoints : new double[6];
        _grid = (_scale, Doubles(ModelTransformation)) switch
        {
            ([not 0 and var x, not 0 and var y, ..], _) => [x, 0, tie[3] - x * tie[0], 0, -y, tie[4] + y * tie[1]],
            (_, { Length: 16 } matrix) => [matrix[0], matrix[1], matrix[3], matrix[4], matrix[5], matrix[7]],
            _ => [],
        };

        // After a header of four, each key is its number, where its value is (0: here), a count, and the value or its index.
        var parameters = Doubles(GeoDoubleParams);
        foreach (var key in (tiff.GetField(GeoKeyDirectory)?[^1].ToUShortArray() ?? []).Chunk(4).Skip(1))
        {
            if (key is [var number, 0 or (ushort)GeoDoubleParams, _, var value] && (key[1] == 0 || value < parameters.Length))
            {
                _keys[number] = key[1] == 0 ? value : parameters[value];
            }
        }

        double[] Doubles(TiffTag tag) => tiff.GetField(tag)?[^1].ToDoubleArray() ?? [];
    }

    /// <summary>Where the heights have a coordinate system, this is where GDAL keeps their scale.</summary>
    public double HeightScale => _keys.ContainsKey(VerticalKey) && _scale is [_, _, not 0 and var z] && double.IsFinite(z) ? z : 1;

    public double HeightUnitM() => Key(VerticalUnitsKey) is not 0 and var code
        ? LengthUnits.MetresIn((int)code) ?? throw new UnusableMapException(
            $"its heights' unit has EPSG code {code}, which is not known here; if they are in metres",
            new("gdal_edit.py -units m", IsInPlace: true))
        : 1;

    /// <param name="hasGridBeside">In a world file.</param>
    /// <exception cref="UnusableMapException">It is not a north-up grid of lengths.</exception>
    public (double EastM, double SouthM) PixelSize(MapWindow window, bool hasGridBeside)
    {
        if (_grid is not [var east, var eastByRow, _, var northByColumn, var north, _])
        {
            throw hasGridBeside ? new("its pixel size is in the world file beside it", GdalCommand.Translate())
                : _tiepoints.Length > 6 ? new UnusableMapException("it is placed by control points", GdalCommand.Warp())
                : new(
                    "it has no pixel size; if a pixel is 1 m (else scale the last two numbers)",
                    GdalCommand.Translate($"-a_ullr 0 0 {window.Columns} -{window.Rows}"));
        }

        if (Key(ModelTypeKey) == Geographic)
        {
            throw new UnusableMapException("its pixels are in degrees", Projection(window));
        }

        UnusableMapException.Require(
            !SystemsInFeet.Contains(Key(VerticalKey)) || _keys.ContainsKey(VerticalUnitsKey),
            "it is in feet, and names its units only by their coordinate system",
            GdalCommand.Translate("-co GEOTIFF_VERSION=1.0"));
        UnusableMapException.Require(
            Math.Abs(eastByRow) + Math.Abs(northByColumn) <= MostTurnRad * Math.Abs(east), "it is rotated", GdalCommand.Warp());
        UnusableMapException.Require(east > 0 && north < 0, "it is mirrored", GdalCommand.Warp());
        var unitM = PixelUnitM();
        var (eastM, southM) = (east * unitM, -north * unitM);
        var usable = Math.Clamp(Math.Min(eastM, southM), 1.1 * LeastPixelM, MostPixelM / 1.1) / unitM;
        UnusableMapException.Require(
            eastM is >= LeastPixelM and <= MostPixelM && southM is >= LeastPixelM and <= MostPixelM,
            Invariant($"its pixels are {eastM:G4} by {southM:G4} m; expected from {LeastPixelM} to {MostPixelM}; if they are not degrees"),
            GdalCommand.Warp(Invariant($"-tr {usable:G4} {usable:G4}")));
        return (eastM, southM);
    }

    private double Key(int number) => _keys.GetValueOrDefault(number);

    private double PixelUnitM() => Key(LinearUnitsKey) is not 0 and var code
        ? LengthUnits.MetresIn((int)code) ?? (Key(LinearUnitSizeKey) is > 0 and var sizeM ? sizeM : throw new UnusableMapException(
            $"its pixels' unit has EPSG code {code}, which is not known here",
            GdalCommand.Warp("-t_srs EPSG:4326") with { Then = "find pad_pixel on it, to be told how to project it" }))
        : 1;

    /// <summary>Onto a plane that touches the file's own planet at the pad, with the pad's pixel in the middle.</summary>
    private GdalCommand Projection(MapWindow window)
    {
        const double Wgs84M = 6_378_137, Wgs84InverseFlattening = 298.257223563;
        var half = Key(RasterTypeKey) == PixelIsPoint ? 0 : 0.5;
        var (column, row) = (window.PadColumn + half, window.PadRow + half);
        double lonDeg = _grid[0] * column + _grid[1] * row + _grid[2], latDeg = _grid[3] * column + _grid[4] * row + _grid[5];
        var (majorM, inverse) = Key(SemiMajorKey) > 0 ? (Key(SemiMajorKey), Key(InverseFlatteningKey)) : (Wgs84M, Wgs84InverseFlattening);
        var minorM = Key(SemiMinorKey) > 0 ? Key(SemiMinorKey) : inverse > 0 ? majorM * (1 - 1 / inverse) : majorM;
        var pixelM = Math.Round(Math.Clamp(double.DegreesToRadians(double.Hypot(_grid[1], _grid[4])) * majorM, LeastPixelM, MostPixelM), 2);
        var (reach, edgeM) = (window.Reach, Math.Round((window.Reach + 0.5) * pixelM, 3));
        return GdalCommand.Warp(
            Invariant($"-t_srs '+proj=aeqd +lat_0={latDeg:0.########} +lon_0={lonDeg:0.########} +a={majorM:0.###} +b={minorM:0.###}' ")
                + Invariant($"-tr {pixelM} {pixelM} -te -{edgeM} -{edgeM} {edgeM} {edgeM}"),
            $"[{reach}, {reach}]");
    }
}
