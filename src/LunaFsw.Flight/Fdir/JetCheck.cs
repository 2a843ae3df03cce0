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

    /// <summary>In a retrial, a weak proof counts only once the suspect has had more pulses than this.</summary>
    private const int RetrialPulses = 3;

    /// <summary>One jolt proves nothing.</summary>
    private const int CondemnLooks = 2;

    /// <summary>Nor does one of two IMUs that is wrong, and the vote between them takes up to this many control periods.</summary>
    private const int VoteLooks = 15;

    /// <summary>Of the rate that one pulse gives: no guess at the valves' timing is better than this.</summary>
    private const double TimingErrorShare = 0.03;

    /// <summary>Past this many of the errors that call for steering, and the touchdown limit, steering is making things worse.</summary>
    private const double TippedErrors = 4;

    /// <summary>A gyro too noisy to judge a jet in this many slots never will, and hovering costs. A suspect gets twice as many.</summary>
    private const int MostSlotsPerJet = 6;
    private const long MostLiftOffUs = 2_000_000;

    /// <summary>
    /// What the check may cost while no jet is suspect: 2 s of hovering on Earth. Coarse jets that have steered for so long are sound.
    /// </summary>
    private const double MostHoverMps = 20;

    private readonly long _mostFlownUs;
    private readonly TestPulses _pulses;
    private readonly JetResponses _responses;
    private readonly double[] _sizesRadps2;
    private readonly double[] _toleranceShares;
    private readonly int _jetCount;
    private readonly int _condemnLooks;
    private readonly double _leastRadps2;
    private readonly double _tippedRad;
    private ValveSet _unjudged;
    private long _flownUs;
    private bool _isClear;
    private (int Jet, long SinceUs)? _retrial;
    private double _tiltErrorRad;
    private int _suspectLooks;

    public JetCheck(Vehicle vehicle, double gravityMps2)
    {
        _mostFlownUs = (long)(1e6 * MostHoverMps / gravityMps2);
        var sigma = vehicle.Dispersions;
        var leastKgm2 = Math.Min(vehicle.InertiaKgm2.X, Math.Min(vehicle.InertiaKgm2.Y, vehicle.InertiaKgm2.Z));
        (_jetCount, _pulses) = (vehicle.Thrusters.Count - 1, new(vehicle));
        _sizesRadps2 = [.. ThrusterEffect.AllOf(vehicle).Select(effect => effect.AngularAccelRadps2.Length)];
        _toleranceShares =
        [
            .. vehicle.Thrusters.Select((jet, index) => AstrayShare + 2 * sigma.InertiaPercent / 100
                + 3 * jet.ThrustN / leastKgm2 / Math.Max(_sizesRadps2[index], double.Epsilon)
                * (sigma.CentreOfMassMm / 1000 + jet.PositionM.Length * sigma.ThrustMisalignmentDeg * Units.RadPerDeg)),
        ];
        _unjudged = new ValveSet((1u << vehicle.Thrusters.Count) - 1).With(vehicle.MainIndex, false);
        _leastRadps2 = _sizesRadps2.Where((_, jet) => _unjudged[jet]).DefaultIfEmpty().Min();
        _condemnLooks = vehicle.Imu2 is null ? CondemnLooks : VoteLooks;
        _tippedRad = Math.Max(vehicle.TouchdownLimits.TiltDeg * Units.RadPerDeg, TippedErrors * _pulses.MostErrorRad);

        var timingRadps = TimingErrorShare * _pulses.PulseRadps;
        _responses = new(vehicle, new ImuModel(vehicle).RateVariance / Periods.ControlMs + timingRadps * timingRadps);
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
        _responses.Fit(propulsion, isClear, coldness: 1 - _pulses.Gain);
        (_isClear, _tiltErrorRad, WrongJet) = (isClear, tiltErrorRad, -1);
        var (worstSigmas, suspects, isAnyAstray, isAnyPlainlyAstray) = (CondemnSigmas, 0, false, false);
        for (var left = _unjudged.Bits; left != 0; left &= left - 1)
        {
            var jet = BitOperations.TrailingZeroCount(left);
            var (sigmas, leastSigmas) = _responses.SigmasAstray(
                jet, _toleranceShares[jet], WeakShare * _pulses.Gain * _sizesRadps2[jet], DeadShare * _pulses.Gain * _leastRadps2);
            isAnyAstray |= sigmas > 0;
            isAnyPlainlyAstray |= leastSigmas > 0;
            (WrongJet, worstSigmas) = leastSigmas > worstSigmas ? (jet, leastSigmas) : (WrongJet, worstSigmas);
            suspects += leastSigmas > CondemnSigmas ? 1 : 0;
            _unjudged = _unjudged.With(jet, sigmas > -ClearSigmas);
        }

        var pulses = suspects > 0 ? _pulses.CountOf(WrongJet) : 0;
        var isProof = suspects > 1 || worstSigmas > (pulses > LoneSuspectPulses ? LoneSuspectSigmas / 2 : LoneSuspectSigmas);

        // While steering holds the attitude there is no hurry, and the longer pulses that come next are surer.
        isProof &= _retrial is null || pulses > RetrialPulses || tiltErrorRad > _pulses.MostErrorRad || worstSigmas > LoneSuspectSigmas;
        if (isProof && _retrial is null && (_pulses.AreDoubtful || suspects == 1 || pulses > TestPulses.PlainPulses))
        {
            // Among cold, slow or ringing jets the fit can be misled, as by one that sticks meanwhile. Crossed wires will show again.
            _responses.Forget(_unjudged);
            (_retrial, isProof) = ((WrongJet, _flownUs), false);
        }

        var cleared = _jetCount - BitOperations.PopCount(_unjudged.Bits);
        _suspectLooks = isProof ? _suspectLooks + 1 : 0;
        HasFailed = _suspectLooks >= _condemnLooks || (_unjudged.Any && tiltErrorRad > _tippedRad);
        var slots = MostSlotsPerJet * _jetCount * (isAnyAstray ? 2 : 1);
        var isTimeUp = _flownUs >= Math.Max(MostLiftOffUs, _retrial?.SinceUs ?? 0) + slots * _pulses.SlotUs
            || (_flownUs >= _mostFlownUs && (cleared > 0 || isClear)
                && (_pulses.AreCoarse || (!isAnyPlainlyAstray && _retrial is null)));
        if (isTimeUp && !HasFailed && !_pulses.AreCoarse && _retrial is var (retried, _) && _unjudged[retried])
        {
            (HasFailed, WrongJet) = (true, retried);
        }

        IsUnderWay = !HasFailed && _unjudged.Any && !isTimeUp;
        if (!IsUnderWay && !HasFailed)
        {
            events.Raise(EventKind.JetsChecked, cleared, _flownUs / 1e6);
        }
    }

    /// <returns>See <see cref="Health.TestJets"/> and <see cref="Health.ProbedJets"/>. Steering with suspects would only tip it.</returns>
    public (ValveSet? Alone, ValveSet Probed) TestJets(in PropulsionEstimate propulsion) => _pulses.AreCoarse
        ? (null, _isClear ? _pulses.Probe(_flownUs, _unjudged, propulsion) : default)
        : (_pulses.Next(_flownUs, _unjudged, _isClear, _suspectLooks == 0 ? _tiltErrorRad : null, propulsion), default);
}
