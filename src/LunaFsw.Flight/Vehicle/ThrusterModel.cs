using System.Numerics;
using System.Runtime.CompilerServices;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Vehicles;

/// <summary>The main engine's seconds of full thrust in one period, and how they would change with its timing.</summary>
internal readonly record struct MainFiring(double FiredS, double ByLossMs, double ByDelayMs, double ByLagMs);

/// <summary>
/// What each thruster should be giving, from the commands, the vehicle file's delays and the timing that has been learnt.
/// </summary>
internal sealed class ThrusterModel
{
    /// <summary>The commands are remembered for this long. A power of two.</summary>
    public const int HistoryMs = 128;

    /// <summary>Bounds the cost of a frame. No flight survives a longer stall with a valve open.</summary>
    private const int LongestStallMs = 10_000;

    /// <summary>A tail-off is over at this share of full thrust.</summary>
    private const double ExtinctLevel = 1e-3;

    /// <summary>A pulse's loss is spread over this much of the shortest flow, so that each pulse has all of it.</summary>
    private const double LosingShare = 0.8;

    private readonly ValveTimes[] _times;
    private readonly int _main;
    private readonly int _isolation;
    private readonly uint _mainValves;
    private readonly Window[] _windows = Window.OfPeriod();
    private readonly uint[] _history = new uint[HistoryMs];
    private readonly int[] _movesInMs;
    private readonly int[] _losingMs;
    private readonly double[] _levels;
    private readonly Flow[] _flows;
    private int _mainDelayMs;
    private int _jetDelayMs;
    private int _nowMs;
    private int _idleMs = HistoryMs;
    private int _periodMs;

    // The main engine's level for a loss of 1 ms and for a lag 1 ms longer, and what those and a delay do to a period's firing.
    private double _lossLevel;
    private double _lagLevel;
    private double _risen;
    private SmoothedVec3 _slopes;

    /// <summary>The loss, delay and lag at which those slopes are taken.</summary>
    private Vec3 _mainTimingMs;

    // One bit for each valve: its command as the learnt delay leaves it, and whether it is open. Then one for each thruster.
    private uint _commanded;
    private uint _passing;
    private uint _fed;

    public ThrusterModel(Vehicle vehicle)
    {
        (_times, _main, _isolation) = (ValveTimes.AllOf(vehicle), vehicle.MainIndex, vehicle.IsolationIndex);
        _mainValves = 1u << _main | 1u << _isolation;
        (_movesInMs, _levels, _flows) = (new int[vehicle.ValveCount], new double[_isolation], new Flow[_isolation]);
        _losingMs = [.. _times.Select(times => Math.Max(1, (int)(LosingShare * (times.MinOnMs - Math.Max(0, times.LostPerPulseMs)))))];
        LosingMs = _losingMs[_main];
    }

    /// <summary>The valves that pass whatever they are commanded.</summary>
    public ValveSet StuckOpen { get; set; }

    /// <summary>Bit i is set while thruster i gives any thrust.</summary>
    public uint Burning { get; private set; }

    /// <summary>The first part of a main pulse, in which it may be weak. No pulse can lose more than this.</summary>
    public int LosingMs { get; }

    /// <summary>The share of full thrust of each thruster now.</summary>
    public ReadOnlyMemory<double> Levels => _levels;

    /// <summary>That of the last frame.</summary>
    public ref readonly Window Window
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref WindowAt(Math.Max(0, _periodMs - 1));
    }

    /// <param name="jetLagsMs">By thruster, in place of the lag of <paramref name="jets"/>.</param>
    public void Follow(in ThrustTiming main, in ThrustTiming jets, ReadOnlySpan<double> jetLagsMs)
    {
        (_mainDelayMs, _jetDelayMs) = ((int)Math.Round(main.DelayMs), (int)Math.Round(jets.DelayMs));
        for (var index = 0; index < _flows.Length; index++)
        {
            var (lagMs, lossMs) = index == _main ? (main.LagMs, main.LossMs) : (jetLagsMs[index], jets.LossMs);
            _flows[index].Follow(lagMs, lossMs / _losingMs[index]);
        }

        // The pulse under way is redrawn with the new timing, or its error would be learnt from again and again.
        var changeMs = new Vec3(main.LossMs, _mainDelayMs, main.LagMs) - _mainTimingMs;
        _mainTimingMs += changeMs;
        if ((Burning >> _main & 1) != 0)
        {
            _levels[_main] = Math.Max(0, _levels[_main] + changeMs.Dot(new(_lossLevel, -_risen, _lagLevel)));
            _slopes.AddTo(ref _flows[_main].FiredS, changeMs);
        }
    }

    public double Level(int thruster) => _levels[thruster];

    /// <summary>Seconds of full thrust that a thruster has given, and that the window still holds back.</summary>
    public double PendingS(int thruster) => _flows[thruster].FiredS.Pending;

    /// <summary>Ends a thruster's period.</summary>
    /// <returns>Its seconds of full thrust through the window, the seconds for which it was fed, and how often it was lit.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double FiredS, double FedS, int Pulses) Take(int thruster)
    {
        ref var flow = ref _flows[thruster];
        var taken = (flow.FiredS.Take(), flow.FedMs / 1000.0, flow.Pulses);
        (flow.FedMs, flow.Pulses) = (0, 0);
        return taken;
    }

    public MainFiring EndPeriod(double mainFiredS)
    {
        _periodMs = 0;
        var (byLoss, byDelay, byLag) = _slopes.Take();
        return new(mainFiredS, byLoss, byDelay, byLag);
    }

    /// <param name="commanded">Over the time elapsed.</param>
    public void Advance(ValveSet commanded, int elapsedMs)
    {
        elapsedMs = Math.Min(elapsedMs, LongestStallMs);
        for (var ms = 0; ms < elapsedMs; ms++, _periodMs++)
        {
            _idleMs = (commanded.Bits | _passing | Burning | StuckOpen.Bits) != 0 ? 0 : Math.Min(_idleMs + 1, HistoryMs + 1);
            if (_idleMs > HistoryMs)
            {
                _periodMs = Math.Min(_periodMs + Math.Min(elapsedMs - ms, Periods.ControlMs), Periods.ControlMs);
                return;
            }

            _nowMs = (_nowMs + 1) & (HistoryMs - 1);
            _history[_nowMs] = commanded.Bits;
            MoveValves(CommandedAgo(_mainDelayMs) & _mainValves | CommandedAgo(_jetDelayMs) & ~_mainValves);
            Burn(WindowAt(_periodMs));
        }
    }

    /// <param name="frame">Of the period, from 0. A stall makes a period longer.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref readonly Window WindowAt(int frame) => ref _windows[Math.Min(frame, Periods.ControlMs - 1)];

    private uint CommandedAgo(int delayMs) => _history[(_nowMs - Math.Max(0, delayMs)) & (HistoryMs - 1)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveValves(uint commanded)
    {
        for (var switched = commanded ^ _commanded; switched != 0; switched &= switched - 1)
        {
            var valve = BitOperations.TrailingZeroCount(switched);
            var soonerMs = Math.Min(0, (_mainValves >> valve & 1) != 0 ? _mainDelayMs : _jetDelayMs);
            _movesInMs[valve] = soonerMs + ((commanded >> valve & 1) != 0 ? _times[valve].OpenDelayMs : _times[valve].CloseDelayMs);
        }

        _commanded = commanded;
        for (var moving = commanded ^ _passing; moving != 0; moving &= moving - 1)
        {
            var valve = BitOperations.TrailingZeroCount(moving);
            if (_movesInMs[valve]-- <= 0)
            {
                _passing ^= 1u << valve;
            }
        }
    }

    private void Burn(in Window window)
    {
        // The main engine is fed through both its valves.
        var passing = _passing | StuckOpen.Bits;
        var fed = passing & ~_mainValves | ((passing & _mainValves) == _mainValves ? 1u << _main : 0);
        var burning = Burning | fed;
        for (var left = burning; left != 0; left &= left - 1)
        {
            var thruster = BitOperations.TrailingZeroCount(left);
            ref var flow = ref _flows[thruster];
            var (isFed, isLosing, feed) = ((fed >> thruster & 1) != 0, false, 0.0);
            if (isFed)
            {
                if ((_fed >> thruster & 1) == 0)
                {
                    (flow.LosingMs, flow.Pulses) = (_losingMs[thruster], flow.Pulses + 1);
                }

                isLosing = flow.LosingMs > 0;
                flow.LosingMs -= isLosing ? 1 : 0;
                flow.FedMs++;
                feed = isLosing ? 1 - flow.LostShare : 1;
            }

            ref var level = ref _levels[thruster];
            var gap = level - feed;
            flow.FiredS.Add((feed + gap * flow.GapMean) * 1e-3, window);
            level = feed + gap * flow.GapLeft;
            if (thruster == _main)
            {
                FollowSlopes(flow, level, isLosing, risen: gap * (flow.GapLeft - 1), window);
            }

            if (!isFed && level < ExtinctLevel)
            {
                level = 0;
                burning &= ~(1u << thruster);
            }
        }

        (Burning, _fed) = (burning, fed);
    }

    /// <summary>A delay takes the level's rise away from it, and a longer lag takes that rise through the lag once more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FollowSlopes(in Flow main, double level, bool isLosing, double risen, in Window window)
    {
        double lossFeed = isLosing ? -1.0 / LosingMs : 0, lossGap = _lossLevel - lossFeed, lagGap = _lagLevel + risen;
        var (mean, left) = (main.GapMean, level < ExtinctLevel ? 0 : main.GapLeft);
        _slopes.Add(new Vec3(lossFeed + lossGap * mean, -risen, lagGap * mean - risen) * 1e-3, window);
        (_lossLevel, _lagLevel, _risen) = (lossFeed + lossGap * left, lagGap * left - risen, risen);
    }

    private struct Flow
    {
        public Smoothed FiredS;
        public int LosingMs;
        public int FedMs;
        public int Pulses;
        public double LostShare;

        // Of the gap between a thruster's level and its valve's: what is left after a frame, and its mean over the frame.
        public double GapLeft;
        public double GapMean;

        public void Follow(double lagMs, double lostShare)
        {
            LostShare = Math.Min(1, lostShare);

            // exp(−1 / lag) to second order, which is cheap and goes to 0 with the lag.
            var part = 1 / (lagMs * lagMs + lagMs + 0.5);
            (GapLeft, GapMean) = (lagMs * lagMs * part, lagMs * (lagMs + 0.5) * part);
        }
    }
}
