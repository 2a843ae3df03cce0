using LunaFsw.Flight.Control;
using LunaFsw.Flight.Vehicles;

namespace LunaFsw.Studies.Manoeuvres;

/// <summary>Equal on/off valves side by side, each under the flight software's modulator. They open in turn as the duty rises.</summary>
internal sealed class EngineValves(int count, int minOnMs, int minOffMs)
{
    private readonly Valve[] _valves = [.. Enumerable.Range(0, count).Select(_ => new Valve(new(minOnMs, minOffMs, 0, 0, 0)))];

    public int Pulses { get; private set; }

    /// <summary>After this long a valve is free to move again, whichever way it went.</summary>
    public double LongestHoldS => Math.Max(minOnMs, minOffMs) * Motion.StepS;

    /// <summary>No valve moves, until the next reset.</summary>
    public bool IsFrozen { get; set; }

    /// <returns>The share of full thrust over the next millisecond.</returns>
    public double Step(double duty)
    {
        var open = 0;
        for (var i = 0; i < _valves.Length; i++)
        {
            var wasOpen = _valves[i].IsOpen;
            _valves[i].Step(Math.Clamp(duty * _valves.Length - i, 0, 1), mayMove: !IsFrozen);
            open += _valves[i].IsOpen ? 1 : 0;
            Pulses += _valves[i].IsOpen && !wasOpen ? 1 : 0;
        }

        return (double)open / _valves.Length;
    }

    /// <summary>Forgives the impulse owed, and lets the valves move.</summary>
    public void Reset()
    {
        Array.ForEach(_valves, valve => valve.Reset());
        IsFrozen = false;
    }

    private sealed class Valve(ValveTimes times)
    {
        private readonly PulseModulator _modulator = new(times);
        private int _heldForMs;
        private int _elapsedMs;

        public bool IsOpen { get; private set; }

        public void Reset()
        {
            _modulator.Reset();
            _elapsedMs = 0;
        }

        public void Step(double duty, bool mayMove)
        {
            var wanted = _modulator.Step(duty, IsOpen, _elapsedMs);
            (_elapsedMs, _heldForMs) = (1, Math.Max(_heldForMs - 1, 0));
            if (mayMove && wanted != IsOpen && _heldForMs == 0)
            {
                (IsOpen, _heldForMs) = (wanted, wanted ? times.MinOnMs : times.MinOffMs);
            }
        }
    }
}
