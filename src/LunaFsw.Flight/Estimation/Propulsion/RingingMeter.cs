using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Propulsion;

/// <summary>
/// Weighs what seems to be ringing against the error of the model that shows it. A quiet IMU's last sample stands as it is, and one
/// that rings is replaced by the smoothed value and the model.
/// </summary>
internal struct RingingMeter(double modelError)
{
    /// <summary>In samples: a few pulses.</summary>
    private const double Memory = 30;

    private double _meanSquare;

    public readonly double Rms => Math.Sqrt(_meanSquare);

    public Vec3 Believed(Vec3 seeming)
    {
        _meanSquare += (seeming.LengthSquared - _meanSquare) / Memory;
        var variance = Math.Max(_meanSquare, seeming.LengthSquared);
        return variance > 0 ? seeming * (variance / (variance + modelError * modelError)) : Vec3.Zero;
    }
}
