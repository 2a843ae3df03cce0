using System.Numerics;
using LunaFsw.Flight.Estimation.Inertial;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Fdir;

/// <summary>
/// Proves, just above the pad, that each jet turns the vehicle the way its file says, which crossed wires or wrong IMU axes
/// would not. Steering may need a jet only minutes later, so each is pulsed. A weak or dead one is left to the diagnosis.
/// </summary>
internal sealed class JetCheck
{
    /// <summary>Of a jet's turn: how far it may point astray, about 15°, before the vehicle's dispersions are added.</summary>
    private const double AstrayShare = 0.25;

    /// <summary>A jet with less than this share of the turn expected of it gets the tolerance of one with this.</summary>
    private const double WeakShare = 0.5;

    /// <summary>Under this share of the weakest jet's turn, a jet is dead, and no crossed one.</summary>
    private const double DeadShare = 0.4;

    /// <summary>Sigmas of the fit by which a jet must be outside that tolerance to be condemned, or inside it to be cleared.</summary>
    private const double CondemnSigmas = 3, ClearSigmas = 1.5;

    /// <summary>Crossed wires and wrong axes spoil two jets or more. One alone needs these sigmas, or half after so many pulses.</summary>
    private const int LoneSuspectPulses = 3;
    private const double LoneSuspectSigmas = 8;

    /// <summary>One jolt proves nothing.</summary>
    private const int CondemnLooks = 2;

    /// <summary>Nor does one of two IMUs that is wrong, and the vote between them takes up to this many control periods.</summary>
    private const int VoteLooks = 15;

    /// <summary>Of the rate that one pulse gives: no guess at the valves' timing is better than this.</summary>
    private const double TimingErrorShare = 0.03;

    /// <summary>Past this many pulses' worth of rate, steering gets this many slots between two test pulses.</summary>
    private const double CalmPulses = 1.5, SteeringSlots = 2;

    /// <summary>This far from the attitude wanted, steering gets more slots: 3°, and what a pulse turns in this many slots.</summary>
    private const double LeastErrorRad = 3 * Units.RadPerDeg, ErrorSlots = 2;

    /// <summary>But no more than these between two test pulses: steering may fire a crossed jet only ever with a sound one.</summary>
    private const double MostSteeringSlots = 5;

    /// <summary>Past this many such errors, and the touchdown limit, steering is making things worse.</summary>
    private const double TippedErrors = 4;

    /// <summary>About the time that the feet take to clear the ground.</summary>
    private const double LookAheadS = 0.35;

    /// <summary>A gyro too noisy to judge a jet in this many slots never will, and hovering costs. A suspect gets twice as many.</summary>
    private const int MostSlotsPerJet = 6;
    private const long MostLiftOffUs = 2_000_000;

    /// <summary>Of the file's thrust: what a sound, warm thruster gives at least, and what the coldest does.</summary>
    private const double SoundGain = 0.9, LeastGain = 0.35;

    /// <summary>
    /// The jolt of a valve's edges is the same in each pulse, so repeats do not average it out. After this many, each is longer by
    /// this share, up to this many of the shortest.
    /// </summary>
    private const int PlainPulses = 2;
    private const double RepeatGrowth = 0.5, MostRepeatSize = 3;

    /// <summary>A pulse should turn the vehicle by this many sigma of the ringing, but no more than this many of the shortest would.</summary>
    private const double PulseSigmas = 16, MostSize = 2;

    private readonly JetResponses _responses;
    private readonly Vec3[] _turnsRadps2;
    private readonly double[] _toleranceShares;
    private readonly int[] _pulses;
    private readonly int _jetCount;
    private readonly int _condemnLooks;
    private readonly long _pulseUs;
    private readonly long _slotUs;
    private readonly double _pulseRadps;
    private readonly double _leastRadps2;
    private readonly double _mostErrorRad;
    private readonly double _tippedRad;
    private ValveSet _unjudged;
    private long _flownUs;
    private long _stretchUs;
    private double _gain = 1;
    private double _size = 1;
    private bool _isClear;
    private (int Jet, long SinceUs)? _retrial;
    private double _tiltErrorRad;
    private int _suspectLooks;
    private (int Jet, long StartUs) _test = (-1, long.MinValue / 2);

    public JetCheck(Vehicle vehicle)
    {
        var (times, sigma) = (ValveTimes.Of(vehicle.Valves), vehicle.Dispersions);
        var leastKgm2 = Math.Min(vehicle.InertiaKgm2.X, Math.Min(vehicle.InertiaKgm2.Y, vehicle.InertiaKgm2.Z));
        (_jetCount, _pulses) = (vehicle.Thrusters.Count - 1, new int[vehicle.Thrusters.Count]);
        _turnsRadps2 = [.. ThrusterEffect.AllOf(vehicle).Select(effect => effect.AngularAccelRadps2)];
        _toleranceShares =
        [
            .. vehicle.Thrusters.Select((jet, index) => AstrayShare + 2 * sigma.InertiaPercent / 100
                + 3 * jet.ThrustN / leastKgm2 / Math.Max(_turnsRadps2[index].Length, double.Epsilon)
                * (sigma.CentreOfMassMm / 1000 + jet.PositionM.Length * sigma.ThrustMisalignmentDeg * Units.RadPerDeg)),
        ];
        _unjudged = new ValveSet((1u << vehicle.Thrusters.Count) - 1).With(vehicle.MainIndex, false);
        _leastRadps2 = _turnsRadps2.Where((_, jet) => _unjudged[jet]).Select(turn => turn.Length).DefaultIfEmpty().Min();
        _condemnLooks = vehicle.Imu2 is null ? CondemnLooks : VoteLooks;
        _pulseUs = times.MinOnMs * 1000L;
        _slotUs = _pulseUs + (long)(1000 * Math.Max(times.CloseDelayMs + vehicle.ThrustLagMs, 2 * Periods.ControlMs));

        var meanRadps2 = ThrusterEffect.MeanJetRadps2(vehicle);
        var pulseRadps = meanRadps2 * (times.MinOnMs - times.LostPerPulseMs) / 1000;
        var timingRadps = TimingErrorShare * pulseRadps;
        (_pulseRadps, _mostErrorRad) = (pulseRadps, LeastErrorRad + ErrorSlots * pulseRadps * _slotUs / 1e6);
        _tippedRad = Math.Max(vehicle.TouchdownLimits.TiltDeg * Units.RadPerDeg, TippedErrors * _mostErrorRad);
        _responses = new(vehicle, meanRadps2, new ImuModel(vehicle).RateVariance / Periods.ControlMs + timingRadps * timingRadps);
    }

    public bool IsUnderWay { get; private set; } = true;

    public bool HasFailed { get; private set; }

    /// <summary>Once it has failed, the jet that is furthest astray; −1 if the vehicle tipped before one was found.</summary>
    public int WrongJet { get; private set; } = -1;

    /// <summary>Every frame in the air, while it is under way.</summary>
    public void Note(ValveSet commanded, int elapsedMs)
    {
        _flownUs += elapsedMs * 1000L;
        _responses.Note(commanded, elapsedMs);
    }

    /// <summary>Another fault has been found, which has spoilt the evidence.</summary>
    public void BeginAgain()
    {
        _responses.Forget(_unjudged);
        (_suspectLooks, _retrial) = (0, null);
    }

    /// <summary>Every control period.</summary>
    /// <param name="isClear">No foot can be touching the ground.</param>
    /// <param name="tiltErrorRad">From the thrust axis that guidance wants.</param>
    public void Judge(in PropulsionEstimate propulsion, bool isClear, double tiltErrorRad, EventQueue events)
    {
        _responses.Fit(propulsion, isClear, coldness: 1 - _gain);
        (_isClear, _tiltErrorRad, WrongJet) = (isClear, tiltErrorRad, -1);
        var (worstSigmas, suspects, isAnyAstray) = (CondemnSigmas, 0, false);
        for (var left = _unjudged.Bits; left != 0; left &= left - 1)
        {
            var jet = BitOperations.TrailingZeroCount(left);
            var (sigmas, leastSigmas) = _responses.SigmasAstray(
                jet, _toleranceShares[jet], WeakShare * _gain * _turnsRadps2[jet].Length, DeadShare * _gain * _leastRadps2);
            isAnyAstray |= sigmas > 0;
            (WrongJet, worstSigmas) = leastSigmas > worstSigmas ? (jet, leastSigmas) : (WrongJet, worstSigmas);
            suspects += leastSigmas > CondemnSigmas ? 1 : 0;
            _unjudged = _unjudged.With(jet, sigmas > -ClearSigmas);
        }

        var isProof = suspects > 1
            || (suspects == 1 && worstSigmas > (_pulses[WrongJet] > LoneSuspectPulses ? LoneSuspectSigmas / 2 : LoneSuspectSigmas));
        if (isProof && _retrial is null && (_stretchUs > 0 || _pulses[WrongJet] > PlainPulses))
        {
            // Among cold, slow or ringing jets the fit can be misled, as by one that sticks meanwhile. Crossed wires will show again.
            _responses.Forget(_unjudged);
            (_retrial, isProof) = ((WrongJet, _flownUs), false);
        }

        var cleared = _jetCount - BitOperations.PopCount(_unjudged.Bits);
        _suspectLooks = isProof ? _suspectLooks + 1 : 0;
        HasFailed = _suspectLooks >= _condemnLooks || (_unjudged.Any && tiltErrorRad > _tippedRad);
        var slots = MostSlotsPerJet * _jetCount * (isAnyAstray ? 2 : 1);
        var isTimeUp = _flownUs >= Math.Max(MostLiftOffUs, _retrial?.SinceUs ?? 0) + slots * (_slotUs + _stretchUs);
        if (isTimeUp && !HasFailed && _retrial is var (retried, _) && _unjudged[retried])
        {
            (HasFailed, WrongJet) = (true, retried);
        }

        IsUnderWay = !HasFailed && _unjudged.Any && !isTimeUp;
        if (!IsUnderWay && !HasFailed)
        {
            events.Raise(EventKind.JetsChecked, cleared, _flownUs / 1e6);
        }
    }

    /// <summary>Shares the jets between steering and the test pulses. Together, steering would cancel each pulse as it began.</summary>
    /// <returns>Null while steering should have them.</returns>
    public ValveSet? TestJets(in PropulsionEstimate propulsion)
    {
        var (sinceUs, rateRadps) = (_flownUs - _test.StartUs, propulsion.RateRadps);
        if (sinceUs >= _slotUs + _stretchUs)
        {
            // Until the feet are clear nothing can be learnt, and steering the wrong way would tip the vehicle.
            var isTurning = _isClear
                ? rateRadps.Length > CalmPulses * _size * _pulseRadps && sinceUs < (1 + SteeringSlots) * _slotUs + _stretchUs
                : rateRadps.Length * LookAheadS > _mostErrorRad;
            var isAstray = _tiltErrorRad > _mostErrorRad && (!_isClear || sinceUs < (1 + MostSteeringSlots) * _slotUs + _stretchUs);
            if ((isTurning || isAstray) && _suspectLooks == 0)
            {
                return null;
            }

            if (!_isClear || NextJet(rateRadps) is not (>= 0 and var jet))
            {
                return ValveSet.AllClosed;
            }

            (_test, sinceUs) = ((jet, _flownUs), 0);
            _pulses[jet]++;

            // A cold or slow jet is held open until it has given its file's impulse, or more if that would drown in the ringing.
            // The jets are taken to be as cold as the main engine was, since crossed ones would be learnt as weak.
            _gain = Math.Clamp(propulsion.ThrustScale / SoundGain, LeastGain, _gain);
            _size = Math.Clamp(PulseSigmas * JetResponses.RingingLeft * propulsion.RingingRadps / _pulseRadps, 1, MostSize);
            _size = Math.Min(_size * (1 + RepeatGrowth * Math.Max(0, _pulses[jet] - PlainPulses)), MostRepeatSize);
            var stretchMs = Math.Max(0, propulsion.JetTiming.LossMs) + _pulseUs / 1000.0 * (_size / _gain - 1);
            _stretchUs = (long)Math.Round(stretchMs / Periods.ControlMs) * Periods.ControlMs * 1000;
        }

        return sinceUs < _pulseUs + _stretchUs ? ValveSet.Only(_test.Jet) : ValveSet.AllClosed;
    }

    /// <summary>Of the jets tested least, the one that does most to stop the present turn.</summary>
    private int NextJet(Vec3 rateRadps)
    {
        var next = -1;
        for (var jet = 0; jet < _turnsRadps2.Length; jet++)
        {
            var isBetter = next < 0 || _pulses[jet] < _pulses[next]
                || (_pulses[jet] == _pulses[next] && _turnsRadps2[jet].Dot(rateRadps) < _turnsRadps2[next].Dot(rateRadps));
            next = _unjudged[jet] && isBetter ? jet : next;
        }

        return next;
    }
}
