using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Valves;

/// <summary>The main valve and the isolation valve in series with it, as one throttle.</summary>
internal sealed class MainEngine(Vehicle vehicle, ValveBank valves)
{
    /// <summary>A built valve is slower than its file says by a millisecond or two.</summary>
    private const int PrimingMarginMs = 5;

    private readonly int _main = vehicle.MainIndex;
    private readonly int _isolation = vehicle.IsolationIndex;
    private readonly PulseModulator _modulator = new(valves.TimesOf(vehicle.MainIndex));
    private readonly int _primingMs = valves.TimesOf(vehicle.IsolationIndex).OpenDelayMs + PrimingMarginMs;
    private int _fedMs;

    /// <summary>The isolation valve has had time to open.</summary>
    public bool IsPrimed => _fedMs >= _primingMs;

    /// <summary>Of the valve that throttles.</summary>
    public ref readonly ValveTimes Times => ref valves.TimesOf(_main);

    /// <summary>Impulse asked for and not yet commanded, in seconds of full thrust.</summary>
    public double OwedS => _modulator.OwedMs / 1000;

    /// <returns>Which of its two valves should be open.</returns>
    public ValveSet Throttle(double duty, int elapsedMs)
    {
        if (!IsPrimed)
        {
            _fedMs = valves.Open[_isolation] ? _fedMs + elapsedMs : 0;
            return ValveSet.Only(_isolation);
        }

        return ValveSet.Only(_isolation).With(_main, _modulator.Step(duty, valves.Open[_main], elapsedMs));
    }

    /// <summary>No thrust, but ready to give it at once.</summary>
    public ValveSet Idle()
    {
        _modulator.Reset();
        return ValveSet.Only(_isolation);
    }

    public ValveSet Shut()
    {
        _modulator.Reset();
        _fedMs = 0;
        return ValveSet.AllClosed;
    }
}
