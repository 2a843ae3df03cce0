using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Mapping;

/// <summary>One of six perpendicular ways in which the vehicle may be out against the map, and what the echoes say of it.</summary>
/// <param name="Shift">Its share of each metre that the vehicle is out.</param>
/// <param name="Turn">Its share of each metre by which a turn of the vehicle moves rock at the scan's usual distance.</param>
/// <param name="Strength">The mean square of how far such an error takes the echoes off their planes, for each metre of it.</param>
/// <param name="ErrorM">Truth less estimate. It means nothing unless the direction is observed.</param>
internal readonly record struct MatchedDirection(Vec3 Shift, Vec3 Turn, double Strength, double ErrorM)
{
    /// <summary>As if every plane leant 6° towards it. Noise in the planes of a smooth wall gives a tenth of this.</summary>
    private const double LeastStrength = 0.01;

    public bool IsObserved => Strength >= LeastStrength;
}

/// <summary>Point-to-plane least squares over one step of the filter, summed one echo at a time.</summary>
internal sealed class ScanMatch
{
    public const int Directions = 6;

    /// <summary>With fewer echoes on the map, a chance few could agree on anything.</summary>
    private const int LeastPoints = 40;

    /// <summary>The upper half of Σ w J Jᵀ, then Σ w J r. J is the normal, then its moment about the vehicle.</summary>
    private readonly double[] _information = new double[Directions * Directions];
    private readonly double[] _gradient = new double[Directions];
    private double _weight;
    private double _leverM2;
    private double _residualM2;

    public int Points { get; private set; }

    public double ResidualM => Points > 0 ? Math.Sqrt(_residualM2 / _weight) : 0;

    /// <summary>The usual distance of the matched rock.</summary>
    public double LeverM => Points > 0 ? Math.Sqrt(_leverM2 / _weight) : 1;

    /// <param name="leverM">
    /// From the vehicle to the plane's middle, where its normal holds: a curved wall would else seem to fix a turn.
    /// </param>
    /// <param name="residualM">Of the echo from the plane, along the normal.</param>
    public void Add(Vec3 normal, Vec3 leverM, double residualM, double weight)
    {
        var moment = leverM.Cross(normal);
        ReadOnlySpan<double> slopes = [normal.X, normal.Y, normal.Z, moment.X, moment.Y, moment.Z];
        for (var row = 0; row < Directions; row++)
        {
            var weighted = weight * slopes[row];
            _gradient[row] += weighted * residualM;
            for (var column = row; column < Directions; column++)
            {
                _information[row * Directions + column] += weighted * slopes[column];
            }
        }

        Points++;
        _weight += weight;
        _leverM2 += weight * leverM.LengthSquared;
        _residualM2 += weight * residualM * residualM;
    }

    /// <param name="directions">Takes all six, the weakest first.</param>
    public void Solve(Span<MatchedDirection> directions)
    {
        Span<double> matrix = stackalloc double[Directions * Directions], axes = stackalloc double[Directions * Directions];
        Span<double> strengths = stackalloc double[Directions];
        var (perWeight, perLever) = (Points >= LeastPoints ? 1 / _weight : 0, 1 / LeverM);
        for (var row = 0; row < Directions; row++)
        {
            for (var column = row; column < Directions; column++)
            {
                var scale = perWeight * (row < 3 ? 1 : perLever) * (column < 3 ? 1 : perLever);
                matrix[row * Directions + column] = matrix[column * Directions + row] = _information[row * Directions + column] * scale;
            }
        }

        SymmetricEigen.Solve(matrix, strengths, axes);
        for (var index = 0; index < Directions; index++)
        {
            var axis = axes[(index * Directions)..];
            Vec3 shift = Three(axis), turn = Three(axis[3..]);
            var pullM = (shift.Dot(Three(_gradient)) + turn.Dot(Three(_gradient.AsSpan(3))) * perLever) * perWeight;
            directions[index] = new(shift, turn, strengths[index], strengths[index] > 0 ? -pullM / strengths[index] : 0);
        }
    }

    public void Clear()
    {
        Array.Clear(_information);
        Array.Clear(_gradient);
        (Points, _weight, _leverM2, _residualM2) = (0, 0, 0, 0);
    }

    private static Vec3 Three(ReadOnlySpan<double> values) => new(values[0], values[1], values[2]);
}
