using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Estimation.Propulsion;

/// <summary>
/// Finds propellant that the valves' open time does not account for. Nothing measures flow, but a warm engine's thrust is steady, so
/// its push shows how the mass falls; and a blowdown tank's pressure shows how far the gas has expanded.
/// </summary>
internal sealed class PropellantEstimator
{
    // The thrust scale at the true mass, the flow that each pulse wastes, the share by which all flow is off, and the gauge's error.
    private const int Thrust = 0, Waste = 1, Flow = 2, GaugeError = 3;

    /// <summary>One sigma at launch. A wasteful pulse burns a third more for 20 ms.</summary>
    private const double ThrustSigma = 0.1, WasteSigmaS = 0.004, GaugeSigma = 0.02;

    /// <summary>The engine's filter forgets in about this much firing, so that looks this far apart are independent.</summary>
    private const double LookS = 1;

    /// <summary>One sigma of a look at the thrust: in a steady burn, and more for each pulse, whose loss is never known exactly.</summary>
    private const double BurnNoise = 0.002, PulseNoise = 0.0002;

    /// <summary>One sigma of a look at the gauge, and of the change in its error from one to the next: the gas law is not exact.</summary>
    private const double GaugeNoise = 0.003, GaugeWander = 0.0005;

    /// <summary>A look this far off shows a change of the engine or the gauge, not of the mass.</summary>
    private const double JumpSigmas = 4;

    private readonly ParameterFilter _filter = new(4);
    private double _firedS;
    private double _lookPulses;

    /// <summary>What a waste of one second in each pulse would have burnt, in kg/s.</summary>
    private double _pulsedKgps;

    public PropellantEstimator(Vehicle vehicle)
    {
        _filter.Reset(Thrust, 1, ThrustSigma);
        _filter.Reset(Waste, 0, WasteSigmaS);
        _filter.Reset(Flow, 0, (vehicle.Dispersions.IspPercent + vehicle.Dispersions.WetMassPercent) / 100);
        _filter.Reset(GaugeError, 0, GaugeSigma);
    }

    /// <summary>Burnt beyond the count. Only what stands out from its own sigma is believed, and never a saving.</summary>
    public double UncountedKg { get; private set; }

    /// <summary>The seconds of flow that each pulse is believed to waste.</summary>
    public double WastePerPulseS { get; private set; }

    /// <summary>Every control period.</summary>
    /// <param name="pulsedKgps">The full flow of each thruster that was lit, summed.</param>
    public void Count(double pulsedKgps, int mainPulses) =>
        (_pulsedKgps, _lookPulses) = (_pulsedKgps + pulsedKgps, _lookPulses + mainPulses);

    /// <summary>The thrust is changing for another reason than the mass.</summary>
    public void Distrust() => (_firedS, _lookPulses) = (0, 0);

    /// <summary>Every control period in which the thrust was measured, well clear of the ground.</summary>
    /// <param name="massKg">As believed, and as the engine's filter was given it.</param>
    /// <param name="countedKg">Burnt by the valves' open time.</param>
    public void Note(double firedS, EngineEstimator engine, FeedEstimator? feed, double massKg, double countedKg)
    {
        _firedS += firedS;
        if (_firedS < LookS)
        {
            return;
        }

        _filter.Variance(GaugeError) += GaugeWander * GaugeWander;
        var noise = BurnNoise + PulseNoise * _lookPulses;
        Look(Thrust, engine.ThrustScale, _filter[Thrust] / massKg, engine.ScaleVariance + noise * noise, countedKg, ThrustSigma);
        if (feed is { GaugeExcess: { } excess })
        {
            Look(GaugeError, excess, -feed.FallPerKg, GaugeNoise * GaugeNoise, countedKg, GaugeSigma);
        }

        var variance = _pulsedKgps * _pulsedKgps * _filter.Variance(Waste) + countedKg * countedKg * _filter.Variance(Flow)
            + 2 * _pulsedKgps * countedKg * _filter.Covariance(Waste, Flow);
        UncountedKg = Believed(FittedKg(countedKg), variance);
        WastePerPulseS = Believed(_filter[Waste], _filter.Variance(Waste));
        Distrust();
    }

    /// <summary>Nothing up to one and a half sigma, and nearly all from four.</summary>
    private static double Believed(double value, double variance) => value > 0 ? Math.Max(0, value - 2.25 * variance / value) : 0;

    private double FittedKg(double countedKg) => _filter[Waste] * _pulsedKgps + _filter[Flow] * countedKg;

    /// <summary>Fuses a measurement that is its own parameter plus so much for each kilogram burnt and not yet believed.</summary>
    private void Look(int own, double measured, double perKg, double noiseVariance, double countedKg, double jumpSigma)
    {
        var innovation = measured - _filter[own] - perKg * (FittedKg(countedKg) - UncountedKg);
        if (innovation * innovation > JumpSigmas * JumpSigmas * (noiseVariance + _filter.Variance(own)))
        {
            _filter.Reset(own, _filter[own] + innovation, jumpSigma);
            return;
        }

        var slopes = _filter.Slopes;
        slopes.Clear();
        (slopes[own], slopes[Waste], slopes[Flow]) = (1, perKg * _pulsedKgps, perKg * countedKg);
        _filter.Fuse(innovation, noiseVariance, JumpSigmas);
    }
}
