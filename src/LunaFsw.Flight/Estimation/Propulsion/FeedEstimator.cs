using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Estimation.Propulsion;

/// <summary>
/// Follows the pressure of a blowdown tank. The gas law carries it from the propellant burnt and the gauge trims that, so the
/// filter does not lag a burn, and a gauge that falls silent leaves its last trim.
/// </summary>
internal sealed class FeedEstimator(Blowdown blowdown, double initialBar)
{
    private const double MemoryS = 1;

    /// <summary>The first reading after a silence is no better than any other.</summary>
    private const double MostWeight = 0.2;

    /// <summary>Further off, the gauge may be what has failed. The engine's estimator can undo this much, and learns any more.</summary>
    private const double MostTrim = 0.2;

    /// <summary>Far less than any tank holds.</summary>
    private const double StepKg = 1e-4;

    private double _trim = 1;
    private double _burntKg;
    private long _silentPeriods;
    private long _heardUs = Gauge.Unheard.HeardUs;

    /// <summary>Of the initial pressure, by the propellant burnt alone.</summary>
    public double ExpectedShare { get; private set; } = 1;

    /// <summary>Of the initial pressure, and so of every thruster's thrust and flow.</summary>
    public double Share => ExpectedShare * _trim;

    /// <summary>The share by which the gauge reads above the gas law; null if it is silent, or too far off to be believed.</summary>
    public double? GaugeExcess => _silentPeriods * Periods.ControlS < MemoryS && Math.Abs(_trim - 1) < MostTrim / 2 ? _trim - 1 : null;

    /// <summary>The share of the pressure that the next kilogram will take.</summary>
    public double FallPerKg => (1 - blowdown.PressureShare(_burntKg + StepKg) / ExpectedShare) / StepKg;

    /// <summary>Every control period.</summary>
    public void Update(double burntKg, Gauge tank)
    {
        (ExpectedShare, _burntKg, _silentPeriods) = (blowdown.PressureShare(burntKg), burntKg, _silentPeriods + 1);
        if (tank.HeardUs != _heardUs && double.IsFinite(tank.Value))
        {
            var trim = Math.Clamp(tank.Value / (initialBar * ExpectedShare), 1 - MostTrim, 1 + MostTrim);
            _trim += (trim - _trim) * Math.Min((tank.HeardUs - _heardUs) / 1e6 / MemoryS, MostWeight);
            (_heardUs, _silentPeriods) = (tank.HeardUs, 0);
        }
    }
}
