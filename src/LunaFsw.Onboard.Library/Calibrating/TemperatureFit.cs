using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Missions.Calibration;

namespace LunaFsw.Onboard.Calibrating;

/// <summary>How fast the biases change with temperature: the root mean square over the axes and the range.</summary>
internal readonly record struct Warming(double GyroDpsPerC, double AccelMgPerC);

/// <summary>A least-squares curve through a <see cref="TemperatureSurvey"/>, and how much it takes out.</summary>
internal sealed record TemperatureFit(TemperatureCurve Curve, Warming Uncorrected, Warming Left)
{
    /// <summary>In less, a gyro's drift is as large as what warming does.</summary>
    public const double LeastSpanC = 5;

    /// <summary>A board warms fast and then lingers. Each bin counts the same, so that the warm end does not outweigh the rest.</summary>
    private const double BinC = 0.5;
    private const int LeastBins = 8;

    /// <summary>Over less than this, a cubic term would only follow the drift.</summary>
    private const double CubicSpanC = 15;

    /// <summary>Slopes are taken over about the least that a flight warms an IMU.</summary>
    private const double SlopeSpanC = 2;

    /// <summary>One warming cannot show how much the next will differ, so no fit is trusted to leave less than this share.</summary>
    private const double LeastShareLeft = 0.1;

    /// <summary>For the vehicle file.</summary>
    public Warming ToAllowFor => new(
        Math.Max(Left.GyroDpsPerC, LeastShareLeft * Uncorrected.GyroDpsPerC),
        Math.Max(Left.AccelMgPerC, LeastShareLeft * Uncorrected.AccelMgPerC));

    /// <exception cref="DeviceException">The points span too little, or no working IMU at rest gives them.</exception>
    public static TemperatureFit Of(IReadOnlyList<WarmPoint> points)
    {
        var (fromC, toC) = (Math.Round(points.Min(point => point.TemperatureC), 2), Math.Round(points.Max(point => point.TemperatureC), 2));
        WarmPoint[] bins = [.. points.GroupBy(point => Math.Floor(point.TemperatureC / BinC)).OrderBy(bin => bin.Key).Select(Mean)];
        if (toC - fromC < LeastSpanC || bins.Length < LeastBins)
        {
            throw new DeviceException(toC - fromC < LeastSpanC
                ? $"The fit is refused: the IMU went only from {fromC:F1} to {toC:F1} deg C, and a curve needs {LeastSpanC} degrees. "
                    + "Start with it cold, or warm it from outside."
                : "The fit is refused: the temperature changed too fast to follow. Warm the IMU over several minutes.");
        }

        var (middleC, terms) = ((fromC + toC) / 2, toC - fromC < CubicSpanC ? 3 : 4);
        double[] fromMiddleC = [.. bins.Select(bin => bin.TemperatureC - middleC)];
        var curve = new TemperatureCurve(
            fromC,
            toC,
            Polynomial(fromMiddleC, [.. bins.Select(bin => bin.RateDps)], terms),
            [Vec3.Zero, .. Polynomial(fromMiddleC, [.. bins.Select(bin => bin.ForceMps2)], terms).Skip(1)]);
        WarmPoint[] residuals = [.. bins.Select(bin => bin with
        {
            ForceMps2 = bin.ForceMps2 - curve.AccelMps2(bin.TemperatureC),
            RateDps = bin.RateDps - curve.GyroDps(bin.TemperatureC),
        })];
        return curve.IsTooSteep
            ? throw new DeviceException(
                "The fit is refused: no working IMU changes so fast with temperature. It has probably tipped as its mount warmed.")
            : new(curve, Slopes(bins), Slopes(residuals));
    }

    private static WarmPoint Mean(IEnumerable<WarmPoint> bin) => new(
        bin.Average(point => point.TemperatureC),
        bin.Aggregate(Vec3.Zero, (sum, point) => sum + point.ForceMps2) / bin.Count(),
        bin.Aggregate(Vec3.Zero, (sum, point) => sum + point.RateDps) / bin.Count());

    private static Warming Slopes(WarmPoint[] bins)
    {
        var pairs = bins
            .Select(cooler => (cooler, warmer: Array.FindIndex(bins, bin => bin.TemperatureC >= cooler.TemperatureC + SlopeSpanC)))
            .Where(pair => pair.warmer >= 0)
            .Select(pair => (Cooler: pair.cooler, Warmer: bins[pair.warmer]))
            .ToList();
        return new(Rms(bin => bin.RateDps), Rms(bin => bin.ForceMps2) / Units.StandardGravityMps2 * 1000);

        double Rms(Func<WarmPoint, Vec3> bias) => Math.Sqrt(pairs.Average(pair =>
            ((bias(pair.Warmer) - bias(pair.Cooler)) / (pair.Warmer.TemperatureC - pair.Cooler.TemperatureC)).LengthSquared / 3));
    }

    /// <summary>By Gauss-Jordan on the normal equations, which are positive definite and so need no pivoting.</summary>
    /// <returns>By the power of x, with zeros after the first <paramref name="terms"/>.</returns>
    private static Vec3[] Polynomial(double[] x, Vec3[] y, int terms)
    {
        var (normal, sums) = (new double[terms][], new Vec3[TemperatureCurve.TermCount]);
        for (var row = 0; row < terms; row++)
        {
            normal[row] = [.. Enumerable.Range(row, terms).Select(power => x.Sum(value => Math.Pow(value, power)))];
            sums[row] = x.Zip(y).Aggregate(Vec3.Zero, (sum, point) => sum + point.Second * Math.Pow(point.First, row));
        }

        for (var pivot = 0; pivot < terms; pivot++)
        {
            foreach (var row in Enumerable.Range(0, terms).Where(row => row != pivot))
            {
                var factor = normal[row][pivot] / normal[pivot][pivot];
                normal[row] = [.. normal[row].Zip(normal[pivot], (own, pivots) => own - factor * pivots)];
                sums[row] -= sums[pivot] * factor;
            }
        }

        return [.. sums.Select((sum, power) => power < terms ? sum / normal[power][power] : sum)];
    }
}
