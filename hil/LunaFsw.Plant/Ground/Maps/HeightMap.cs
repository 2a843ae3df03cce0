using System.Collections;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using LunaFsw.Maths;
using LunaFsw.Missions;

namespace LunaFsw.Plant.Ground.Maps;

/// <summary>
/// Heights at the centres of pixels, joined bilinearly and carried on level past the edges. The origin is the surface at the
/// pad's pixel. It never changes, so flights share one. Cell (i, j) lies between columns i - 1 and i, and rows j - 1 and j.
/// </summary>
internal sealed class HeightMap
{
    private readonly float[] _heightsM;
    private readonly BitArray? _gaps;
    private readonly int _padColumn;
    private readonly int _padRow;

    /// <summary>For each level from 1, the highest point in each square of 2^level cells a side.</summary>
    private readonly List<(float[] TopsM, int Width)> _levels = [];

    /// <param name="heightsM">Row by row from the north-west, with no gaps, and zero at the pad.</param>
    /// <param name="gaps">The pixels that had no data, and were filled.</param>
    public HeightMap(float[] heightsM, int columns, (double EastM, double SouthM) pixel, int padColumn, int padRow, BitArray? gaps = null)
    {
        _gaps = gaps;
        (_heightsM, Columns, Rows, Pixel, _padColumn, _padRow) = (heightsM, columns, heightsM.Length / columns, pixel, padColumn, padRow);
        for (var level = 0; Math.Max(Columns, Rows) >> level > 0; level++)
        {
            var width = (Columns >> (level + 1)) + 1;
            var topsM = new float[width * ((Rows >> (level + 1)) + 1)];
            Array.Fill(topsM, float.MinValue);
            for (var j = 0; j <= Rows >> level; j++)
            {
                for (var i = 0; i <= Columns >> level; i++)
                {
                    ref var topM = ref topsM[j / 2 * width + i / 2];
                    topM = Math.Max(topM, TopM(level, i, j));
                }
            }

            _levels.Add((topsM, width));
        }
    }

    public int Columns { get; }

    public int Rows { get; }

    public (double EastM, double SouthM) Pixel { get; }

    /// <summary>The level at which one square holds every cell.</summary>
    public int TopLevel => _levels.Count;

    /// <returns>Null for a mission that names no terrain.</returns>
    /// <exception cref="InputException">The file cannot be used.</exception>
    public static HeightMap? Load(MissionSources sources) => MissionReader.TerrainOf(sources) is { } file ? GeoTiff.Read(file) : null;

    /// <summary>The same for the same ground, however its file was packed.</summary>
    public string Digest() => FormattableString.Invariant(
        $"{Columns} {Pixel.EastM} {Pixel.SouthM} {Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(_heightsM.AsSpan())))}");

    /// <summary>In cells to the east and to the south, and metres up: cell (i, j) spans i to i + 1 and j to j + 1.</summary>
    public Vec3 ToGrid(Vec3 positionM) => ToGridStep(positionM) + new Vec3(_padColumn + 1, _padRow + 1, 0);

    public Vec3 ToGridStep(Vec3 stepM) => new(stepM.X / Pixel.EastM, -stepM.Y / Pixel.SouthM, stepM.Z);

    /// <summary>Whether a place lies within the outer edges of the pixels.</summary>
    public bool Covers(Vec3 positionM) =>
        ToGrid(positionM) is { X: >= 0.5 and var x, Y: >= 0.5 and var y } && x < Columns + 0.5 && y < Rows + 0.5;

    /// <summary>Whether the pixel under a place had no data.</summary>
    public bool IsGap(Vec3 positionM) => _gaps is not null && Covers(positionM) && ToGrid(positionM) is var (x, y, _)
        && _gaps[(int)(y - 0.5) * Columns + (int)(x - 0.5)];

    public double HeightM(Vec3 positionM, out Vec3 gradient)
    {
        var place = ToGrid(positionM);
        int i = (int)Math.Clamp(place.X, 0, Columns), j = (int)Math.Clamp(place.Y, 0, Rows);
        var (cornerM, eastM, southM, twistM) = Patch(i, j);
        double x = place.X - i, y = place.Y - j;
        gradient = new((eastM + twistM * y) / Pixel.EastM, -(southM + twistM * x) / Pixel.SouthM, 0);
        return cornerM + eastM * x + southM * y + twistM * x * y;
    }

    /// <summary>The cell's height is corner + east·x + south·y + twist·x·y, from its north-west corner.</summary>
    public (double CornerM, double EastM, double SouthM, double TwistM) Patch(int i, int j)
    {
        double northWest = At(i - 1, j - 1), northEast = At(i, j - 1), southWest = At(i - 1, j), southEast = At(i, j);
        return (northWest, northEast - northWest, southWest - northWest, southEast - southWest - (northEast - northWest));
    }

    public float TopM(int level, int i, int j) => level == 0
        ? Math.Max(Math.Max(At(i - 1, j - 1), At(i, j - 1)), Math.Max(At(i - 1, j), At(i, j)))
        : _levels[level - 1].TopsM[j * _levels[level - 1].Width + i];

    private float At(int column, int row) => _heightsM[Math.Clamp(row, 0, Rows - 1) * Columns + Math.Clamp(column, 0, Columns - 1)];
}
