using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>
/// What one sigma of one unknown in the thruster model, steady through a gap, has done to the rate and the attitude.
/// </summary>
internal readonly record struct GapError(Vec3 RateRadps, Vec3 TurnRad)
{
    public Vec3 RateVariance => RateRadps.Times(RateRadps);

    public Vec3 TurnVariance => TurnRad.Times(TurnRad);

    public Vec3 Covariance => RateRadps.Times(TurnRad);

    public GapError After(Vec3 angularAccelRadps2, double stepS)
    {
        var rateRadps = RateRadps + angularAccelRadps2 * stepS;
        return new(rateRadps, TurnRad + rateRadps * stepS);
    }
}
