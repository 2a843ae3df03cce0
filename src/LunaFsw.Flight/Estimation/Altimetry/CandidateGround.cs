using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Altimetry;

/// <summary>A ground that the altimeter keeps reporting, and that is not the filter's: a step in the terrain, or a fault.</summary>
internal sealed class CandidateGround
{
    /// <summary>Three windows: longer than a beam takes to sweep over a boulder or down a wall.</summary>
    private const double SteadyS = 0.25;

    // Two windows show the same ground if they differ by less than noise, a little drift, and a slope of about 17°.
    private const double NoiseSigmas = 6;
    private const double DriftM = 0.1;
    private const double Slope = 0.3;

    private double _lastUpM;
    private Vec3 _lastFootprintM;

    /// <summary>For how long it has been reported without a break.</summary>
    public double SeenS { get; private set; }

    public bool IsSteady => SeenS >= SteadyS;

    /// <summary>Where the beam was when these reports began.</summary>
    public Vec3 FirstFootprintM { get; private set; }

    /// <summary>Its height when it was last steady, which outlives a break; −∞ if there is none.</summary>
    public double UpM { get; private set; } = double.NegativeInfinity;

    /// <summary>Since the report before, if that showed the same ground.</summary>
    public double RoseM { get; private set; }

    public void Report(in RangeMeasurement measurement, Vec3 footprintM, double spanS)
    {
        var allowedM = NoiseSigmas * Math.Sqrt(2 * measurement.Variance) + DriftM + Slope * (footprintM - _lastFootprintM).Length;
        if (SeenS == 0 || Math.Abs(measurement.GroundUpM - _lastUpM) > allowedM)
        {
            (SeenS, FirstFootprintM) = (0, footprintM);
        }

        RoseM = SeenS > 0 ? measurement.GroundUpM - _lastUpM : 0;
        (_lastUpM, _lastFootprintM) = (measurement.GroundUpM, footprintM);
        SeenS += spanS;
        UpM = IsSteady ? measurement.GroundUpM : UpM;
    }

    public void Interrupt() => SeenS = 0;

    public void Dismiss() => (SeenS, UpM) = (0, double.NegativeInfinity);
}
