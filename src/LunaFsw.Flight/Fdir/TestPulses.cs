using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Fdir;

/// <summary>
/// Shares the jets between steering and the <see cref="JetCheck"/>'s pulses, since together steering would cancel each pulse as it
/// began. A cold, slow or ringing jet gets a longer pulse.
/// </summary>
internal sealed class TestPulses
{
    /// <summary>Each jet's first pulses, which are no longer for being repeats.</summary>
    public const int PlainPulses = 2;

    /// <summary>
    /// The jolt of a valve's edges is the same in each pulse, so repeats do not average it out. Each later one is longer by this
    /// share, up to this many times the shortest pulse's impulse.
    /// </summary>
    private const double RepeatGrowth = 0.5, MostRepeatSize = 3;

    /// <summary>A first pulse should give this many sigma of the ringing, and at most this many times that impulse.</summary>
    private const double PulseSigmas = 16, MostSize = 2;

    /// <summary>Of the file's thrust: what a sound, warm thruster gives at least, and what the coldest does.</summary>
    private const double SoundGain = 0.9, LeastGain = 0.35;

    /// <summary>Past this many pulses' worth of rate, steering gets this many slots between two test pulses.</summary>
    private const double CalmPulses = 1.5, SteeringSlots = 2;

    /// <summary>This far from the attitude wanted, steering gets more slots: 3°, and what a pulse turns in this many slots.</summary>
    private const double LeastErrorRad = 3 * Units.RadPerDeg, ErrorSlots = 2;

    /// <summary>But no more than these between two test pulses: steering may fire a crossed jet only ever with a sound one.</summary>
    private const double MostSteeringSlots = 5;

    /// <summary>A pulse that would turn the vehicle further in its slot has the jets only for this turn. Then steering meets it.</summary>
    private const double MostStepRad = 2 * Units.RadPerDeg;

    /// <summary>About the time that the feet take to clear the ground.</summary>
    private const double LookAheadS = 0.35;

    private readonly Vec3[] _turnsRadps2;
    private readonly int[] _counts;
    private readonly long _pulseUs;
    private readonly long _plainSlotUs;
    private long _stretchUs;
    private double _size = 1;
    private (int Jet, long StartUs) _test = (-1, long.MinValue / 2);

    public TestPulses(Vehicle vehicle)
    {
        var times = ValveTimes.Of(vehicle.JetValve);
        _turnsRadps2 = [.. ThrusterEffect.AllOf(vehicle).Select(effect => effect.AngularAccelRadps2)];
        (_counts, _pulseUs) = (new int[_turnsRadps2.Length], times.MinOnMs * 1000L);
        _plainSlotUs = _pulseUs + (long)(1000 * Math.Max(times.CloseDelayMs + vehicle.JetLagMs, 2 * Periods.ControlMs));
        PulseRadps = ThrusterEffect.MeanJetRadps2(vehicle) * (times.MinOnMs - times.LostPerPulseMs) / 1000;
        MostErrorRad = LeastErrorRad + Math.Min(ErrorSlots * PulseRadps * _plainSlotUs / 1e6, MostStepRad);
    }

    /// <summary>What the shortest pulse of a typical jet gives.</summary>
    public double PulseRadps { get; }

    /// <summary>Further than this from the attitude wanted, steering needs the jets.</summary>
    public double MostErrorRad { get; }

    /// <summary>The share of its file's thrust that is expected of a jet.</summary>
    public double Gain { get; private set; } = 1;

    /// <summary>The last pulse and the pause after it.</summary>
    public long SlotUs => _plainSlotUs + _stretchUs;

    /// <summary>Even a plain pulse would turn the vehicle too far to be left alone, so steering never pauses.</summary>
    public bool AreCoarse => PulseRadps * _pulseUs / 1e6 > MostStepRad;

    /// <summary>The jets are not as their file says, or ring, or are never fired alone.</summary>
    public bool AreDoubtful => _stretchUs > 0 || Gain < 1 || AreCoarse;

    public int CountOf(int jet) => _counts[jet];

    /// <param name="wanted">The jets that may be tested now.</param>
    /// <param name="isClear">No foot can be touching the ground.</param>
    /// <param name="tiltErrorRad">Null if the jets are not fit to steer with.</param>
    /// <returns>The jets to open, or null while steering should have them.</returns>
    public ValveSet? Next(long nowUs, ValveSet wanted, bool isClear, double? tiltErrorRad, in PropulsionEstimate propulsion)
    {
        var (pauseUs, rateRadps) = (nowUs - _test.StartUs - SlotUs, propulsion.RateRadps);
        if (pauseUs >= 0)
        {
            // Until the feet are clear nothing can be learnt, and steering the wrong way would tip the vehicle.
            var isTurning = isClear
                ? rateRadps.Length > Math.Min(CalmPulses * _size * PulseRadps, MostErrorRad / LookAheadS)
                    && pauseUs < SteeringSlots * _plainSlotUs
                : rateRadps.Length * LookAheadS > MostErrorRad;
            var isAstray = tiltErrorRad > MostErrorRad && (!isClear || pauseUs < MostSteeringSlots * _plainSlotUs);
            if (tiltErrorRad is not null && (isTurning || isAstray))
            {
                return null;
            }

            if (!isClear || Choose(wanted, rateRadps) is not (>= 0 and var jet))
            {
                return ValveSet.AllClosed;
            }

            Begin(jet, nowUs, propulsion);
        }

        var sinceUs = nowUs - _test.StartUs;
        return tiltErrorRad is not null && PulseRadps * sinceUs / 1e6 > MostStepRad ? null
            : sinceUs < _pulseUs + _stretchUs ? ValveSet.Only(_test.Jet)
            : ValveSet.AllClosed;
    }

    /// <returns>One jet in each slot, for as long as a pulse lasts. Steering takes its pulse back with another.</returns>
    public ValveSet Probe(long nowUs, ValveSet wanted, in PropulsionEstimate propulsion)
    {
        if (nowUs - _test.StartUs >= SlotUs && Choose(wanted, propulsion.RateRadps) is >= 0 and var jet)
        {
            Begin(jet, nowUs, propulsion);
        }

        return nowUs - _test.StartUs < _pulseUs ? ValveSet.Only(_test.Jet) : ValveSet.AllClosed;
    }

    private void Begin(int jet, long nowUs, in PropulsionEstimate propulsion)
    {
        _test = (jet, nowUs);
        _counts[jet]++;

        // The jets are taken to be as cold as the main engine was, since crossed ones would be learnt as weak.
        Gain = Math.Clamp(propulsion.ThrustScale / SoundGain, LeastGain, Gain);
        _size = Math.Clamp(PulseSigmas * JetResponses.RingingLeft * propulsion.RingingRadps / PulseRadps, 1, MostSize);
        _size = Math.Min(_size * (1 + RepeatGrowth * Math.Max(0, _counts[jet] - PlainPulses)), MostRepeatSize);
        var stretchMs = Math.Max(0, propulsion.JetTiming.LossMs) + _pulseUs / 1000.0 * (_size / Gain - 1);
        _stretchUs = (long)Math.Round(stretchMs / Periods.ControlMs) * Periods.ControlMs * 1000;
    }

    /// <summary>Of the jets tested least, the one that does most to stop the present turn.</summary>
    private int Choose(ValveSet wanted, Vec3 rateRadps)
    {
        var next = -1;
        for (var jet = 0; jet < _turnsRadps2.Length; jet++)
        {
            var isBetter = next < 0 || _counts[jet] < _counts[next]
                || (_counts[jet] == _counts[next] && _turnsRadps2[jet].Dot(rateRadps) < _turnsRadps2[next].Dot(rateRadps));
            next = wanted[jet] && isBetter ? jet : next;
        }

        return next;
    }
}
