using LunaFsw.Maths;

namespace LunaFsw.Plant.Ground.Caves;

/// <summary>
/// Boulders in order of height, and by the squares of a level grid. They lie on the floor or in the funnel, so most rays pass at the
/// height of none, and the rest pass over few squares.
/// </summary>
internal sealed class BoulderField
{
    /// <summary>Along each side of the grid, which covers them all.</summary>
    private const int Squares = 48;

    /// <summary>So few are quicker to try than the squares along a ray.</summary>
    private const int Few = 24;

    /// <summary>A boulder belongs to a square that it comes this near to, so that no rounding can hide it.</summary>
    private const double SlackM = 0.01;

    private readonly Boulder[] _boulders;
    private readonly double[] _upsM;
    private readonly Boulder[][] _squares;
    private readonly Vec3 _cornerM;
    private readonly double _squareM;

    public BoulderField(IEnumerable<Boulder> boulders)
    {
        _boulders = [.. boulders.OrderBy(boulder => boulder.CentreM.Z)];
        _upsM = [.. _boulders.Select(boulder => boulder.CentreM.Z)];
        LargestRadiusM = _boulders.Select(boulder => boulder.RadiiM.X).DefaultIfEmpty().Max();

        Vec3[] centresM = [.. _boulders.Select(boulder => boulder.CentreM).DefaultIfEmpty()];
        var edgeM = LargestRadiusM + 1;
        _cornerM = new(centresM.Min(centreM => centreM.X) - edgeM, centresM.Min(centreM => centreM.Y) - edgeM, 0);
        _squareM = (centresM.Max(centreM => Math.Max(centreM.X - _cornerM.X, centreM.Y - _cornerM.Y)) + edgeM) / Squares;
        var squares = _boulders
            .SelectMany(boulder => SquaresUnder(boulder).Select(square => (square, boulder)))
            .ToLookup(pair => pair.square, pair => pair.boulder);
        _squares = [.. Enumerable.Range(0, Squares * Squares).Select(square => squares[square].ToArray())];
    }

    public double LargestRadiusM { get; }

    public IReadOnlyList<Boulder> All => _boulders;

    /// <summary>The least <see cref="Boulder.OpenM"/> of those that may lie within a distance; infinite if none does.</summary>
    public double OpenM(Vec3 positionM, double withinM)
    {
        if (Between(positionM.Z - withinM, positionM.Z + withinM) is { Length: <= Few } level)
        {
            return OpenM(level, positionM, withinM);
        }

        var (leastM, (west, south, east, north)) = (double.PositiveInfinity, SquaresWithin(positionM, withinM));
        for (var row = south; row <= north; row++)
        {
            for (var column = west; column <= east; column++)
            {
                leastM = Math.Min(leastM, OpenM(_squares[row * Squares + column], positionM, withinM));
            }
        }

        return leastM;
    }

    /// <returns><paramref name="limitM"/> if no boulder is nearer, and zero from inside one.</returns>
    public double CastRayM(Vec3 originM, Vec3 direction, double limitM)
    {
        var endUpM = direction.Z == 0 ? originM.Z : originM.Z + direction.Z * limitM;
        var level = Between(Math.Min(originM.Z, endUpM), Math.Max(originM.Z, endUpM));
        if (level.Length <= Few)
        {
            return CastRayM(level, originM, direction, limitM);
        }

        // Row by row, over the stretch of the ray that is in the grid and at the height of some boulder.
        var fromM = originM - _cornerM;
        double lowM = level[0].CentreM.Z - LargestRadiusM, highM = level[^1].CentreM.Z + LargestRadiusM;
        var (nearM, farM) = Clip(0, limitM, fromM.Z, direction.Z, lowM, highM);
        (nearM, farM) = Clip(nearM, farM, fromM.X, direction.X, 0, Squares * _squareM);
        (nearM, farM) = Clip(nearM, farM, fromM.Y, direction.Y, 0, Squares * _squareM);
        var (south, north) = Crossed(nearM, farM, fromM.Y, direction.Y);
        for (var row = south; row <= north; row++)
        {
            var (inM, outM) = Clip(nearM, Math.Min(farM, limitM), fromM.Y, direction.Y, row * _squareM, (row + 1) * _squareM);
            for (var (column, east) = Crossed(inM, outM, fromM.X, direction.X); column <= east; column++)
            {
                limitM = CastRayM(_squares[row * Squares + column], originM, direction, limitM);
            }
        }

        return limitM;
    }

    private static double OpenM(ReadOnlySpan<Boulder> boulders, Vec3 positionM, double withinM)
    {
        var leastM = double.PositiveInfinity;
        foreach (ref readonly var boulder in boulders)
        {
            var reachM = boulder.RadiiM.X + withinM;
            if ((boulder.CentreM - positionM).LengthSquared <= reachM * reachM)
            {
                leastM = Math.Min(leastM, boulder.OpenM(positionM));
            }
        }

        return leastM;
    }

    private static double CastRayM(ReadOnlySpan<Boulder> boulders, Vec3 originM, Vec3 direction, double limitM)
    {
        foreach (ref readonly var boulder in boulders)
        {
            var offsetM = boulder.CentreM - originM;
            var alongM = offsetM.Dot(direction);
            if (offsetM.LengthSquared - alongM * alongM <= boulder.RadiiM.X * boulder.RadiiM.X)
            {
                limitM = boulder.OpenM(originM) <= 0 ? 0 : Math.Min(limitM, boulder.CastRayM(originM, direction));
            }
        }

        return limitM;
    }

    /// <summary>Where along a stretch of a ray one coordinate is within bounds. An empty stretch ends before it begins.</summary>
    private static (double NearM, double FarM) Clip(double nearM, double farM, double fromM, double perM, double lowM, double highM)
    {
        if (perM == 0)
        {
            return fromM >= lowM && fromM <= highM ? (nearM, farM) : (1, 0);
        }

        double toLowM = (lowM - fromM) / perM, toHighM = (highM - fromM) / perM;
        return (Math.Max(nearM, Math.Min(toLowM, toHighM)), Math.Min(farM, Math.Max(toLowM, toHighM)));
    }

    /// <summary>The first and last row, or column, that a stretch of a ray crosses.</summary>
    private (int First, int Last) Crossed(double nearM, double farM, double fromM, double perM)
    {
        double oneM = fromM + perM * nearM, otherM = fromM + perM * farM;
        return nearM <= farM ? (IndexOf(Math.Min(oneM, otherM)), IndexOf(Math.Max(oneM, otherM))) : (1, 0);
    }

    private int IndexOf(double lengthM) => (int)Math.Clamp(lengthM / _squareM, 0, Squares - 1);

    private (int West, int South, int East, int North) SquaresWithin(Vec3 positionM, double withinM)
    {
        var (eastM, northM, _) = positionM - _cornerM;
        return (IndexOf(eastM - withinM), IndexOf(northM - withinM), IndexOf(eastM + withinM), IndexOf(northM + withinM));
    }

    private IEnumerable<int> SquaresUnder(Boulder boulder)
    {
        var (west, south, east, north) = SquaresWithin(boulder.CentreM, boulder.RadiiM.X + SlackM);
        return Enumerable.Range(south, north - south + 1).SelectMany(row => Enumerable.Range(row * Squares + west, east - west + 1));
    }

    private ReadOnlySpan<Boulder> Between(double lowUpM, double highUpM) =>
        _boulders.AsSpan(CountBelow(lowUpM - LargestRadiusM)..CountBelow(highUpM + LargestRadiusM));

    private int CountBelow(double upM) => _upsM.AsSpan().BinarySearch(upM) is var index && index < 0 ? ~index : index;
}
