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

    private double _trim = 1;
    private long _heardUs = Gauge.Unheard.HeardUs;

    /// <summary>Of the initial pressure, by the propellant burnt alone.</summary>
    public double ExpectedShare { get; private set; } = 1;

    /// <summary>Of the initial pressure, and so of every thruster's thrust and flow.</summary>
    public double Share => ExpectedShare * _trim;

    public void Update(double burntKg, Gauge tank)
    {
        ExpectedShare = blowdown.PressureShare(burntKg);
        if (tank.HeardUs != _heardUs && double.IsFinite(tank.Value))
        {
            var trim = Math.Clamp(tank.Value / (initialBar * ExpectedShare), 1 - MostTrim, 1 + MostTrim);
            _trim += (trim - _trim) * Math.Min((tank.HeardUs - _heardUs) / 1e6 / MemoryS, MostWeight);
            _heardUs = tank.HeardUs;
        }
    }
}
