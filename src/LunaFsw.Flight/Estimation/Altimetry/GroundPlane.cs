using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Altimetry;

/// <summary>
/// The slope under a vehicle that hardly travels. Attitude control rocks the beam in every direction, so the latest heights are fitted
/// by least squares with a plane, and with a steady rate for the error of the climb speed.
/// </summary>
internal sealed class GroundPlane
{
    /// <summary>The time, and the travel of the beam, over which a height is forgotten.</summary>
    private const double MemoryS = 2, MemoryM = 3;

    /// <summary>One sigma of each, before any height: the slope, and the error of the climb speed.</summary>
    private const double SlopeSigma = 0.3, RateSigmaMps = 0.1;

    /// <summary>Of a height, for the stones that the beam passes over.</summary>
    private const double LeastSigmaM = 0.02;

    private const double SureSigmas = 2;

    // Weighted means, and sums of products about them. A place is east, north and time.
    private double _weight, _meanUpM;
    private Vec3 _mean, _last, _byEast, _byNorth, _byTime, _byUp;

    /// <summary>The ground is surely this steep.</summary>
    public double Slope { get; private set; }

    public void Clear() => (_weight, Slope) = (0, 0);

    /// <summary>Follows a correction of the vehicle's height.</summary>
    public void Shift(double upM) => _meanUpM += upM;

    public void Add(Vec3 pointM, double timeS, double variance)
    {
        var place = pointM with { Z = timeS };
        var kept = _weight == 0 ? 0 : 1 / (1 + (timeS - _last.Z) / MemoryS + (place - _last).Horizontal.Length / MemoryM);
        (_weight, _last) = (_weight * kept + 1, place);
        var (off, offUpM) = (place - _mean, pointM.Z - _meanUpM);
        var weighted = off * (1 - 1 / _weight);
        (_mean, _meanUpM) = (_mean + off / _weight, _meanUpM + offUpM / _weight);
        (_byEast, _byNorth) = (_byEast * kept + weighted * off.X, _byNorth * kept + weighted * off.Y);
        (_byTime, _byUp) = (_byTime * kept + weighted * off.Z, _byUp * kept + weighted * offUpM);

        variance = Math.Max(variance, LeastSigmaM * LeastSigmaM);
        var gradient = Solve(_byUp, variance).Horizontal;
        var along = gradient.Normalized();
        Slope = Math.Max(0, gradient.Length - SureSigmas * Math.Sqrt(Math.Max(0, variance * along.Dot(Solve(along, variance)))));
    }

    /// <summary>The normal equations with their priors, by Cramer's rule.</summary>
    private Vec3 Solve(Vec3 right, double variance)
    {
        var slopePrior = variance / (SlopeSigma * SlopeSigma);
        Vec3 east = _byEast + Vec3.UnitX * slopePrior, north = _byNorth + Vec3.UnitY * slopePrior;
        var time = _byTime + Vec3.UnitZ * (variance / (RateSigmaMps * RateSigmaMps));
        return new Vec3(right.Dot(north.Cross(time)), right.Dot(time.Cross(east)), right.Dot(east.Cross(north)))
            / east.Dot(north.Cross(time));
    }
}
