using LunaFsw.Flight.Vehicles;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Control;

/// <summary>The main valve and the isolation valve in series with it, as one throttle: one pulses while the other stays open.</summary>
internal sealed class MainEngine(Vehicle vehicle, ValveBank valves)
{
    /// <summary>A built valve is slower than its file says by a millisecond or two.</summary>
    private const int PrimingMarginMs = 5;

    /// <summary>Pulses are made long enough to lose no more than this share of their impulse or propellant.</summary>
    private const double MostLostShare = 0.08;

    /// <summary>But never so long that they swing the speed by more than this, which would show in the touchdown.</summary>
    private const double MostRippleMps = 0.1;

    /// <summary>Several of the longest pulse periods. Unequal delays give the debt a mean, which is no speed.</summary>
    private const double MeanMemoryMs = 700;

    /// <summary>The swing is half of what a pulse gives, since gravity takes the rest meanwhile.</summary>
    private readonly double _longestPulseMs = 2000 * MostRippleMps * vehicle.WetMassKg / vehicle.Main.ThrustN;

    private readonly int _isolation = vehicle.IsolationIndex;
    private readonly PulseModulator _isolationModulator = new(valves.TimesOf(vehicle.IsolationIndex));
    private readonly int _primingMs = valves.TimesOf(vehicle.IsolationIndex).OpenDelayMs + PrimingMarginMs;
    private PulseModulator _modulator = new(valves.TimesOf(vehicle.MainIndex));
    private int _pulsed = vehicle.MainIndex;
    private int _held = vehicle.IsolationIndex;
    private int _fedMs;
    private double _responseMs = vehicle.MainLagMs;

    // The modulator's debt as the lagging thrust shows it, how much of the gap that closes in a frame, and its mean.
    private double _laggedOwedMs;
    private double _followedShare = 1;
    private double _meanOwedMs;

    /// <summary>The valve that stays open has had time to open.</summary>
    public bool IsPrimed => _fedMs >= _primingMs;

    /// <summary>From a change of duty to the middle of its effect, through the valve that throttles.</summary>
    public double LatencyS() => Handling.EngineLatencyOfS(valves.TimesOf(_pulsed).OpenDelayMs + _responseMs, _modulator.PeriodMs);

    /// <summary>The impulse by which the thrust is now behind a smooth one of the same mean, in milliseconds of full thrust.</summary>
    public double RippleMs => _laggedOwedMs - _meanOwedMs;

    /// <summary>The duty as far as the thrust has come to follow it.</summary>
    public double GivenDuty { get; private set; }

    /// <summary>Every guidance period. Suits the pulses to the engine as it has been learnt.</summary>
    public void Follow(in PropulsionEstimate propulsion, double duty)
    {
        GivenDuty += (duty - GivenDuty) * Math.Min(1, Periods.GuidanceS / LatencyS());
        ref readonly var timing = ref propulsion.MainTiming;
        _responseMs = timing.LagMs + timing.DelayMs;
        _followedShare = 1 / (1 + Math.Max(0, _responseMs + valves.TimesOf(_pulsed).CloseDelayMs));
        _modulator.Follow(timing.LossMs, Math.Min(Math.Max(timing.LossMs, propulsion.WastePerPulseMs) / MostLostShare, _longestPulseMs));
    }

    /// <summary>For a main valve that will not close. It is commanded open from now on, in case it should free itself.</summary>
    public void ThrottleOnIsolationValve()
    {
        if (_pulsed != _isolation)
        {
            (_held, _pulsed, _modulator) = (_pulsed, _isolation, _isolationModulator);
        }
    }

    /// <returns>Which of its two valves should be open.</returns>
    public ValveSet Throttle(double duty, int elapsedMs)
    {
        if (!IsPrimed)
        {
            _fedMs = valves.Open[_held] ? _fedMs + elapsedMs : 0;
            return ValveSet.Only(_held);
        }

        _laggedOwedMs += (_modulator.OwedMs - _laggedOwedMs) * _followedShare;
        _meanOwedMs += (_modulator.OwedMs - _meanOwedMs) * (1 / MeanMemoryMs);
        return ValveSet.Only(_held).With(_pulsed, _modulator.Step(duty, valves.Open[_pulsed], elapsedMs));
    }

    public ValveSet Shut()
    {
        _modulator.Reset();
        (_fedMs, _laggedOwedMs, _meanOwedMs, GivenDuty) = (0, 0, 0, 0);
        return ValveSet.AllClosed;
    }
}
