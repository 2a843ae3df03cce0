using System.Runtime.CompilerServices;
using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Imus;

/// <summary>
/// Asks the thruster model which of two IMUs is wrong. The model's own errors are smooth, so the IMU whose difference from the model
/// took a sudden step, just as the two came apart, is the one.
/// </summary>
internal sealed class ThrusterWitness
{
    /// <summary>After a step, the filter below needs this many samples to show all of it.</summary>
    public const int HearingMs = 50;

    /// <summary>A step that takes longer than this to be noticed is too small to tell from the model's errors. A power of two.</summary>
    private const int Samples = 1024;

    /// <summary>Of the second difference, which takes out any steady error of the model's torque.</summary>
    private const int LagMs = 12;

    // Under these sizes, the model's errors could outweigh a step.
    private const double ClearRadps = 3 * Units.RadPerDeg, ClearMps2 = 3;

    /// <summary>Of a score that is ±0.5 when one IMU alone has stepped.</summary>
    private const double ClearScore = 0.2;

    private readonly (InertialReading Gap, InertialReading OffModel)[] _samples = new (InertialReading, InertialReading)[Samples];
    private readonly double[] _gap = new double[Samples];
    private readonly double[] _offModel = new double[Samples];
    private Vec3 _modelRadps;
    private long _count;

    /// <summary>Running means of these lengths null 83, 111, 167, 222, 250 and 333 Hz, and pass little ringing between.</summary>
    private static ReadOnlySpan<int> SmoothingMs => [12, 9, 6];

    public void Clear() => (_count, _modelRadps) = (0, default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in InertialReading first, in InertialReading gap, in ExpectedMotion expected)
    {
        _modelRadps += expected.AngularAccelRadps2 * ImuModel.SampleS;
        _samples[_count++ & Samples - 1] = (gap, new(first.Rate - _modelRadps, first.Force - expected.SpecificForceMps2));
    }

    /// <returns>The likelier culprit, and whether the evidence is clear.</returns>
    public (int Suspect, bool IsClear) Testify(Disagreement what)
    {
        var (count, along) = ((int)Math.Min(_count, Samples), what.Gap.Normalized());
        for (var at = 0; at < count; at++)
        {
            var (gap, offModel) = _samples[(_count - count + at) % Samples];
            (_gap[at], _offModel[at]) = what.IsOfGyros
                ? (gap.Rate.Dot(along), offModel.Rate.Dot(along))
                : (gap.Force.Dot(along), offModel.Force.Dot(along));
        }

        // A matched filter: what the midpoint of the two IMUs shows of the gap's own step.
        var (onset, size) = Onset(_gap.AsSpan(0, count));
        var near = Math.Max(0, onset - HearingMs)..Math.Min(count, onset + HearingMs);
        var gaps = Steps(_gap.AsSpan(near));
        var firsts = Steps(_offModel.AsSpan(near));
        double shared = 0, energy = 0;
        for (var at = 0; at < gaps.Length; at++)
        {
            shared += gaps[at] * (firsts[at] + gaps[at] / 2);
            energy += gaps[at] * gaps[at];
        }

        return (shared >= 0 ? 1 : 0, size > (what.IsOfGyros ? ClearRadps : ClearMps2) && Math.Abs(shared) > ClearScore * energy);
    }

    /// <summary>The least-squares step up in a series, at least half a hearing from either end.</summary>
    private static (int At, double Size) Onset(ReadOnlySpan<double> series)
    {
        double total = 0, before = 0, bestFit = 0;
        foreach (var value in series)
        {
            total += value;
        }

        (int At, double Size) best = default;
        for (var at = 1; at < series.Length - HearingMs / 2; at++)
        {
            before += series[at - 1];
            var size = (total - before) / (series.Length - at) - before / at;
            var fit = size * Math.Abs(size) * at * (series.Length - at);
            (best, bestFit) = at >= HearingMs / 2 && fit > bestFit ? ((at, size), fit) : (best, bestFit);
        }

        return best;
    }

    /// <summary>Smooths a series and takes its second difference, in place.</summary>
    private static Span<double> Steps(Span<double> series)
    {
        foreach (var width in SmoothingMs)
        {
            double sum = 0;
            for (var at = 0; at < series.Length; at++)
            {
                sum += series[at];
                if (at + 1 - width is >= 0 and var start)
                {
                    (series[start], sum) = (sum / width, sum - series[start]);
                }
            }

            series = series[..Math.Max(0, series.Length + 1 - width)];
        }

        for (var at = 0; at + 2 * LagMs < series.Length; at++)
        {
            series[at] += series[at + 2 * LagMs] - series[at + LagMs] * 2;
        }

        return series[..Math.Max(0, series.Length - 2 * LagMs)];
    }
}
