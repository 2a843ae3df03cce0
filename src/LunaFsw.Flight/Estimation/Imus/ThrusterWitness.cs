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

    /// <summary>A step that takes longer than this to be noticed is too small to tell from the model's errors.</summary>
    private const int Samples = 1024;

    /// <summary>Of the second difference, which takes out any steady error of the model's torque.</summary>
    private const int LagMs = 12;

    // Filtered, a step shows about half its size. Under these sizes, the model's errors could outweigh it.
    private const double ClearRadps = 1 * Units.RadPerDeg, ClearMps2 = 1.5;

    /// <summary>Of a score that is ±0.5 when one IMU alone has stepped.</summary>
    private const double ClearScore = 0.2;

    /// <summary>Running means of these lengths null 83, 111, 167, 222, 250 and 333 Hz, and pass little ringing between.</summary>
    private static readonly int[] SmoothingMs = [12, 9, 6];

    private readonly (InertialReading Gap, InertialReading OffModel)[] _samples = new (InertialReading, InertialReading)[Samples];
    private readonly Vec3[] _gap = new Vec3[Samples];
    private readonly Vec3[] _offModel = new Vec3[Samples];
    private Vec3 _modelRadps;
    private long _count;

    public void Clear() => (_count, _modelRadps) = (0, default);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in InertialReading first, in InertialReading gap, in ExpectedMotion expected)
    {
        _modelRadps += expected.AngularAccelRadps2 * ImuModel.SampleS;
        _samples[_count++ % Samples] = (gap, new(first.Rate - _modelRadps, first.Force - expected.SpecificForceMps2));
    }

    /// <returns>The likelier culprit, and whether the evidence is clear.</returns>
    public (int Suspect, bool IsClear) Testify(bool ofGyros)
    {
        var count = (int)Math.Min(_count, Samples);
        for (var at = 0; at < count; at++)
        {
            var (gap, offModel) = _samples[(_count - count + at) % Samples];
            (_gap[at], _offModel[at]) = ofGyros ? (gap.Rate, offModel.Rate) : (gap.Force, offModel.Force);
        }

        var gaps = Steps(_gap.AsSpan(0, count));
        var firsts = Steps(_offModel.AsSpan(0, count));
        double peak = 0, shared = 0, energy = 0;
        foreach (var gap in gaps)
        {
            peak = Math.Max(peak, gap.LengthSquared);
        }

        // A matched filter: what the midpoint of the two IMUs shows of the gap's own steps.
        for (var at = 0; at < gaps.Length; at++)
        {
            if (gaps[at].LengthSquared > peak / 4)
            {
                shared += gaps[at].Dot(firsts[at] + gaps[at] * 0.5);
                energy += gaps[at].LengthSquared;
            }
        }

        return (shared >= 0 ? 1 : 0, Math.Sqrt(peak) > (ofGyros ? ClearRadps : ClearMps2) && Math.Abs(shared) > ClearScore * energy);
    }

    /// <summary>Smooths a series and takes its second difference, in place.</summary>
    private static Span<Vec3> Steps(Span<Vec3> series)
    {
        foreach (var width in SmoothingMs)
        {
            Vec3 sum = default;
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
