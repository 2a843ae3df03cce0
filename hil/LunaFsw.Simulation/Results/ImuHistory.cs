using LunaFsw.Signals;

namespace LunaFsw.Simulation.Results;

/// <summary>What a report needs of one IMU's samples, in little memory: unbroken stretches for a spectrum, and ten rows a second.</summary>
internal sealed class ImuHistory
{
    /// <summary>Of a stretch. It resolves 4 Hz, which is about the width of a lightly damped mode.</summary>
    public const int StretchSamples = 256;

    /// <summary>The accelerometer's three, and then the gyro's.</summary>
    public const int Axes = 6;

    private const long FrameUs = 1000, RowUs = 100_000;

    /// <summary>A polled chip may skip a frame or two. Its last sample stands in for them; a longer gap ends the stretch.</summary>
    private const long LongestGapUs = 4 * FrameUs;

    /// <summary>Four minutes. A longer flight keeps every second stretch, and then every fourth.</summary>
    private const int MostStretches = 1024;

    /// <summary>No chip reads this much, so the log is damaged.</summary>
    private const double LargestValue = 1e6;

    private float[] _stretch = new float[Axes * StretchSamples];
    private int _filled;
    private int _stretchesSeen;
    private int _keptOneIn = 1;
    private long _lastUs;

    /// <summary>Each holds its samples in order, <see cref="Axes"/> numbers for each.</summary>
    public List<float[]> Stretches { get; private set; } = [];

    public List<ImuRow> Rows { get; } = [];

    /// <summary>Leaves what came before out of the spectrum.</summary>
    public void ForgetStretches() => (Stretches, _filled, _stretchesSeen, _keptOneIn) = ([], 0, 0, 1);

    public void Add(long timeUs, in ImuSample sample)
    {
        var (force, rate) = (sample.SpecificForceMps2, sample.RateRadps);
        if (sample.Status == ImuStatus.Missing || !(force.LengthSquared + rate.LengthSquared < LargestValue * LargestValue))
        {
            return;
        }

        var clipped = sample.Status == ImuStatus.Saturated ? 1 : 0;
        if (Rows.Count == 0 || timeUs / RowUs != _lastUs / RowUs)
        {
            Rows.Add(new(timeUs, Math.Abs(sample.TemperatureC ?? float.NaN) < LargestValue ? sample.TemperatureC : null, clipped));
        }
        else if (clipped > 0)
        {
            Rows[^1] = Rows[^1] with { ClippedSamples = Rows[^1].ClippedSamples + 1 };
        }

        var gapUs = timeUs - _lastUs;
        (_filled, _lastUs) = (gapUs is > 0 and <= LongestGapUs ? _filled : 0, timeUs);
        for (; gapUs > FrameUs && _filled > 0; gapUs -= FrameUs)
        {
            Append(_stretch.AsSpan(_filled - Axes, Axes));
        }

        Append([(float)force.X, (float)force.Y, (float)force.Z, (float)rate.X, (float)rate.Y, (float)rate.Z]);
    }

    private void Append(ReadOnlySpan<float> values)
    {
        values.CopyTo(_stretch.AsSpan(_filled));
        _filled = (_filled + Axes) % _stretch.Length;
        if (_filled > 0 || _stretchesSeen++ % _keptOneIn != 0)
        {
            return;
        }

        Stretches.Add(_stretch);
        _stretch = new float[_stretch.Length];
        if (Stretches.Count == MostStretches)
        {
            (Stretches, _keptOneIn) = ([.. Stretches.Where((_, index) => index % 2 == 0)], 2 * _keptOneIn);
        }
    }
}

/// <summary>A tenth of a second, from its first sample.</summary>
internal readonly record struct ImuRow(long TimeUs, float? TemperatureC, int ClippedSamples);
