using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Estimation.Propulsion;

/// <summary>
/// Learns the main engine as built. A two-state Kalman filter separates its thrust from the flow that each pulse loses to a
/// slow valve, or a hover's short pulses would give a wrong thrust for the long burn of a brake.
/// </summary>
internal sealed class EngineEstimator
{
    /// <summary>Several pulses, so that where their edges fall matters little.</summary>
    private const double BlockS = 0.1;

    /// <summary>One sigma of a block's impulse, in seconds of full thrust: an edge at each end, and the jets' own errors.</summary>
    private const double BlockNoiseS = 0.0007;

    /// <summary>One sigma of the change of thrust from one block to the next.</summary>
    private const double ScaleWander = 0.002;

    /// <summary>A block this many sigma off means that the engine has changed, by about this share.</summary>
    private const double JumpSigmas = 4, JumpShare = 0.1;

    /// <summary>Outside this range the IMU is feeling something other than the engine.</summary>
    private const double LeastThrustScale = 0.3, MostThrustScale = 1.25;

    /// <summary>In seconds of full thrust. Longer than a slew, over which the errors of opposed jets cancel.</summary>
    private const double TorqueMemoryS = 2;

    private const double TorqueKnownAfterS = 0.15;

    private readonly double _lossPriorS2;
    private double _scaleBeforeRise = 1;
    private double _scaleVariance;
    private double _lossVariance;
    private double _covariance;
    private double _torqueSeenS;
    private (double SpanS, double FiredS, int Pulses, double SurplusS) _block;

    public EngineEstimator(Vehicle vehicle)
    {
        var sigma = vehicle.Dispersions;
        var scaleSigma = 0.01 + (sigma.MainThrustPercent + sigma.WetMassPercent) / 100;
        var delaySigmaS = (0.1 + sigma.ValveDelayMs) / 1000;
        (_scaleVariance, _lossPriorS2) = (scaleSigma * scaleSigma, 2 * delaySigmaS * delaySigmaS);
        _lossVariance = _lossPriorS2;
    }

    /// <summary>The thrust over the file's at the same tank pressure.</summary>
    public double ThrustScale { get; private set; } = 1;

    /// <summary>Seconds of full thrust that each pulse lacks, beyond what the file's delays explain.</summary>
    public double LossPerPulseS { get; private set; }

    /// <summary>The turn at full thrust and wet mass, beyond the file's: the thrust never quite meets the centre of mass.</summary>
    public Vec3 TorqueRadps2 { get; private set; }

    public bool KnowsTorque => _torqueSeenS >= TorqueKnownAfterS;

    /// <param name="surplusS">The push felt and not modelled, in seconds of the file's thrust.</param>
    public void LearnThrust(double spanS, double firedS, int pulses, double surplusS)
    {
        _block = (_block.SpanS + spanS, _block.FiredS + firedS, _block.Pulses + pulses, _block.SurplusS + surplusS);
        if (_block.SpanS > BlockS - spanS / 2)
        {
            Fuse(_block.FiredS, -_block.Pulses, _block.SurplusS + _block.Pulses * LossPerPulseS);
            _block = default;
        }
    }

    /// <param name="turnedRadps">Felt and not modelled, as it would be at the wet mass.</param>
    public void LearnTorque(double firedS, Vec3 turnedRadps)
    {
        _torqueSeenS = Math.Min(_torqueSeenS + firedS, TorqueMemoryS);
        TorqueRadps2 += firedS > 0 ? turnedRadps / Math.Max(_torqueSeenS, TorqueKnownAfterS / 3) : Vec3.Zero;
    }

    /// <summary>A jet that was stuck open from lift-off has been learnt as the engine's torque, and is now known for what it is.</summary>
    public void Unlearn(Vec3 jetRadps2) =>
        TorqueRadps2 = (TorqueRadps2 - jetRadps2).Length < TorqueRadps2.Length ? TorqueRadps2 - jetRadps2 : TorqueRadps2;

    /// <summary>Another valve throttles from now on, and the last block was spoilt by the failure of this one.</summary>
    public void ForgetPulses()
    {
        (ThrustScale, LossPerPulseS, _block) = (_scaleBeforeRise, 0, default);
        (_scaleVariance, _lossVariance, _covariance) = (0, _lossPriorS2, 0);
    }

    private void Fuse(double byScale, double byLoss, double innovationS)
    {
        _scaleVariance += ScaleWander * ScaleWander;
        if (innovationS * innovationS > JumpSigmas * JumpSigmas * Spread().Variance)
        {
            _scaleVariance = Math.Max(_scaleVariance, JumpShare * JumpShare);
        }

        var (scaleCross, lossCross, variance) = Spread();
        ThrustScale = Math.Clamp(ThrustScale + scaleCross / variance * innovationS, LeastThrustScale, MostThrustScale);
        _scaleBeforeRise = Math.Min(ThrustScale, _scaleBeforeRise + ScaleWander);
        LossPerPulseS += lossCross / variance * innovationS;
        _scaleVariance -= scaleCross * scaleCross / variance;
        _lossVariance -= lossCross * lossCross / variance;
        _covariance -= scaleCross * lossCross / variance;

        (double Scale, double Loss, double Variance) Spread()
        {
            double scale = _scaleVariance * byScale + _covariance * byLoss, loss = _covariance * byScale + _lossVariance * byLoss;
            return (scale, loss, scale * byScale + loss * byLoss + BlockNoiseS * BlockNoiseS);
        }
    }
}
