using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Fdir;

/// <summary>
/// Finds a stuck attitude thruster from the turn that the commands do not explain, by testing every jet both ways.
/// A jet stuck closed looks like its opposite stuck open while it is commanded; taking it out of use tells them apart.
/// </summary>
internal sealed class JetDiagnosis
{
    /// <summary>Of a perfect match, before the gyro's noise is allowed for.</summary>
    private const double ProofS = 0.035;

    /// <summary>Noise sums to one sample's error at each end of any run of spans. This many sigma never comes by chance.</summary>
    private const double NoiseSigmas = 14;

    /// <summary>Of the jets' modelled turn: unequal jets, and an inertia that is not the file's.</summary>
    private const double ModelError = 0.05;

    /// <summary>Where both fit, closed is the safer guess: it is put to the test at once.</summary>
    private const double OpenHandicap = 0.8;

    /// <summary>A turn that outlasts the jet blamed for it shows within this time.</summary>
    private const double RetrialS = 1;

    private readonly ThrusterEffect[] _effects;
    private readonly int _main;
    private readonly double _rateNoiseRadps;
    private readonly double _quietRadps2;

    // By jet: that it is closed when it should not be, and that it is open.
    private readonly double[] _closedEvidence;
    private readonly double[] _openEvidence;
    private bool _hasEvidence;
    private double _sinceClosedS = double.PositiveInfinity;

    public JetDiagnosis(Vehicle vehicle)
    {
        (_effects, _main) = (ThrusterEffect.AllOf(vehicle), vehicle.MainIndex);
        _rateNoiseRadps = vehicle.Imu.GyroNoiseDpsRtHz * Units.RadPerDeg * Math.Sqrt(1000);
        _quietRadps2 =
            _effects.Where((_, jet) => jet != _main).Select(effect => effect.AngularAccelRadps2.Length).DefaultIfEmpty().Min() / 2;
        (_closedEvidence, _openEvidence) = (new double[_effects.Length], new double[_effects.Length]);
    }

    public ValveSet StuckClosed { get; private set; }

    /// <summary>The jet most recently found closed.</summary>
    public int LastClosed { get; private set; }

    /// <summary>−1 if none is.</summary>
    public int StuckOpen { get; private set; } = -1;

    /// <param name="firedS">By thruster, over the residual's span, as the model has it: all of it for a jet believed open.</param>
    /// <returns>Whether the diagnosis has changed.</returns>
    public bool Update(in MotionResidual residual, ReadOnlySpan<double> firedS, double strength)
    {
        _sinceClosedS += residual.SpanS;
        var turnedRadps = residual.RateRadps / strength;

        // The usual case, and a quick one: less than half of any jet's turn is missing or extra.
        if (!_hasEvidence && turnedRadps.Length < _quietRadps2 * residual.SpanS / 2)
        {
            return false;
        }

        Weigh(turnedRadps, residual.SpanS, firedS);
        var (jet, isOpen, evidence) = Likeliest();
        _hasEvidence = evidence > 0;
        var effectRadps2 = _effects[jet].AngularAccelRadps2.Length;
        if (evidence <= effectRadps2 * (effectRadps2 * ProofS + NoiseSigmas * _rateNoiseRadps))
        {
            return false;
        }

        Adopt(jet, isOpen);
        return true;
    }

    private void Weigh(Vec3 turnedRadps, double spanS, ReadOnlySpan<double> firedS)
    {
        var modelledRadps = Vec3.Zero;
        for (var jet = 0; jet < _effects.Length; jet++)
        {
            modelledRadps += jet == _main ? Vec3.Zero : _effects[jet].AngularAccelRadps2 * firedS[jet];
        }

        var toleranceRadps = ModelError * modelledRadps.Length;
        for (var jet = 0; jet < _effects.Length; jet++)
        {
            var effect = jet == _main || StuckClosed[jet] ? Vec3.Zero : _effects[jet].AngularAccelRadps2;
            var extraS = StuckOpen < 0 ? spanS - firedS[jet] : 0;
            _closedEvidence[jet] = Cusum.After(_closedEvidence[jet], turnedRadps, effect * -firedS[jet], toleranceRadps, spanS);
            _openEvidence[jet] = Cusum.After(_openEvidence[jet], turnedRadps, effect * extraS, toleranceRadps, spanS);
        }
    }

    private (int Jet, bool IsOpen, double Evidence) Likeliest()
    {
        var best = (Jet: 0, IsOpen: false, Evidence: 0.0);
        for (var jet = 0; jet < _effects.Length; jet++)
        {
            best = _closedEvidence[jet] > best.Evidence ? (jet, false, _closedEvidence[jet]) : best;
            best = _openEvidence[jet] * OpenHandicap > best.Evidence ? (jet, true, _openEvidence[jet] * OpenHandicap) : best;
        }

        return best;
    }

    private void Adopt(int jet, bool isOpen)
    {
        if (isOpen)
        {
            StuckOpen = jet;
            StuckClosed = _sinceClosedS < RetrialS ? StuckClosed.With(LastClosed, false) : StuckClosed;
        }
        else if (jet == StuckOpen)
        {
            StuckOpen = -1;
        }
        else
        {
            (StuckClosed, LastClosed, _sinceClosedS) = (StuckClosed.With(jet, true), jet, 0);
        }

        Array.Clear(_closedEvidence);
        Array.Clear(_openEvidence);
    }
}
