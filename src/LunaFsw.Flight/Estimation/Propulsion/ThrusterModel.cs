using System.Numerics;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Propulsion;

/// <summary>What each thruster should be giving, from the commands and the vehicle file's delays and lag.</summary>
internal sealed class ThrusterModel
{
    /// <summary>A tail-off is over at this share of full thrust.</summary>
    private const double ExtinctLevel = 1e-3;

    private readonly ValveTimes[] _times;
    private readonly int _main;
    private readonly int _isolation;

    // Of the gap between a thruster's level and its valve's: what is left after a frame, and its mean over the frame.
    private readonly double _gapLeft;
    private readonly double _gapMean;

    private readonly int[] _movesInMs;
    private readonly double[] _levels;
    private readonly double[] _firedS;

    // One bit for each valve.
    private uint _commanded;
    private uint _passing;
    private bool _mainFed;

    public ThrusterModel(Vehicle vehicle)
    {
        (_times, _main, _isolation) = (ValveTimes.AllOf(vehicle), vehicle.MainIndex, vehicle.IsolationIndex);
        _gapLeft = vehicle.ThrustLagMs > 0 ? Portable.Exp(-1 / vehicle.ThrustLagMs) : 0;
        _gapMean = vehicle.ThrustLagMs * (1 - _gapLeft);
        _movesInMs = new int[vehicle.ValveCount];
        _levels = new double[vehicle.Thrusters.Count];
        _firedS = new double[vehicle.Thrusters.Count];
    }

    /// <summary>The valves that pass whatever they are commanded.</summary>
    public ValveSet StuckOpen { get; set; }

    /// <summary>How often the main engine has been lit since <see cref="ClearFired"/>.</summary>
    public int MainPulses { get; private set; }

    /// <summary>Bit i is set while thruster i gives any thrust.</summary>
    public uint Burning { get; private set; }

    public uint Passing => _passing;

    public ThrusterStates States => new() { Passing = _passing, Burning = Burning, MovesInMs = _movesInMs, Levels = _levels };

    /// <summary>The share of full thrust of each thruster now.</summary>
    public ReadOnlySpan<double> Levels => _levels;

    /// <summary>Seconds of full thrust given by each thruster since <see cref="ClearFired"/>.</summary>
    public ReadOnlySpan<double> FiredS => _firedS;

    public void ClearFired()
    {
        Array.Clear(_firedS);
        MainPulses = 0;
    }

    /// <param name="commanded">Over the time elapsed.</param>
    public void Advance(ValveSet commanded, int elapsedMs)
    {
        for (var switched = commanded.Bits ^ _commanded; switched != 0; switched &= switched - 1)
        {
            var valve = BitOperations.TrailingZeroCount(switched);
            ref readonly var times = ref _times[valve];
            _movesInMs[valve] = commanded[valve] ? times.OpenDelayMs : times.CloseDelayMs;
        }

        _commanded = commanded.Bits;
        for (var ms = 0; ms < elapsedMs && (_commanded | _passing | Burning | StuckOpen.Bits) != 0; ms++)
        {
            MoveValves();
            Burn();
        }
    }

    private void MoveValves()
    {
        for (var moving = _commanded ^ _passing; moving != 0; moving &= moving - 1)
        {
            var valve = BitOperations.TrailingZeroCount(moving);
            if (_movesInMs[valve]-- <= 0)
            {
                _passing ^= 1u << valve;
            }
        }
    }

    private void Burn()
    {
        var passing = new ValveSet(_passing) | StuckOpen;
        var fed = passing.With(_main, passing[_main] && passing[_isolation]).With(_isolation, false);
        MainPulses += fed[_main] && !_mainFed ? 1 : 0;
        _mainFed = fed[_main];
        var burning = Burning | fed.Bits;
        for (var left = burning; left != 0; left &= left - 1)
        {
            var thruster = BitOperations.TrailingZeroCount(left);
            double feed = fed.Bits >> thruster & 1;
            var gap = _levels[thruster] - feed;
            _firedS[thruster] += (feed + gap * _gapMean) * 1e-3;
            _levels[thruster] = feed + gap * _gapLeft;
            if (_levels[thruster] < ExtinctLevel && feed == 0)
            {
                _levels[thruster] = 0;
                burning &= ~(1u << thruster);
            }
        }

        Burning = burning;
    }
}
