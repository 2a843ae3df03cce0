using LunaFsw.Flight.Planning;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Mapping;

/// <summary>The echoes in one square of ground.</summary>
internal struct ReliefCell
{
    public int Search;
    public int Echoes;
    public Vec3 MeanM;

    /// <summary>The highest echo, less what noise may have added to it.</summary>
    public Vec3 TopM;

    /// <summary>What noise may have added to the mean's height, or taken from it.</summary>
    public double MeanErrorM;
}

/// <summary>The heights of the ground round a landing. Level positions count from its middle.</summary>
internal sealed class ReliefGrid(double cellM)
{
    public const int Side = SpotTerms.Cells;

    /// <summary>The highest of a hundred echoes from level ground is this many sigmas above it.</summary>
    private const double NoiseSigmas = 2.5;

    private static readonly ReliefCell Unseen;

    private readonly ReliefCell[] _cells = new ReliefCell[Side * Side];
    private int _search;

    /// <summary>With no echoes if it is unseen, or off the grid.</summary>
    public ref readonly ReliefCell this[int column, int row] =>
        ref Holds(column, row) && _cells[row * Side + column].Search == _search ? ref _cells[row * Side + column] : ref Unseen;

    /// <summary>Takes no time: a cell of an earlier search counts as unseen.</summary>
    public void Clear() => _search++;

    public int IndexOf(double lengthM) => (int)Math.Clamp(Math.Floor(lengthM / cellM) + Side / 2, -Side, 2 * Side);

    public Vec3 MiddleM(int column, int row) => new Vec3(column - Side / 2 + 0.5, row - Side / 2 + 0.5, 0) * cellM;

    /// <param name="sigmaM">Of its height.</param>
    public void Add(Vec3 pointM, double sigmaM)
    {
        var (column, row) = (IndexOf(pointM.X), IndexOf(pointM.Y));
        if (!Holds(column, row))
        {
            return;
        }

        ref var cell = ref _cells[row * Side + column];
        var topM = pointM - Vec3.UnitZ * (NoiseSigmas * sigmaM);
        if (cell.Search != _search)
        {
            cell = new() { Search = _search, TopM = topM };
        }

        cell.MeanM += (pointM - cell.MeanM) / ++cell.Echoes;
        cell.TopM = topM.Z > cell.TopM.Z ? topM : cell.TopM;
        cell.MeanErrorM = NoiseSigmas * sigmaM / Math.Sqrt(cell.Echoes);
    }

    /// <returns>Minus infinity where nothing has been seen.</returns>
    public double TopUpM(Vec3 placeM) =>
        this[IndexOf(placeM.X), IndexOf(placeM.Y)] is { Echoes: > 0, TopM.Z: var upM } ? upM : double.NegativeInfinity;

    private static bool Holds(int column, int row) => (uint)column < Side && (uint)row < Side;
}
