using LunaFsw.Maths;

namespace LunaFsw.Flight.Control;

/// <summary>
/// Turns the vehicle slowly about its thrust axis. A gyro's bias turns with it, so the tilt that the bias builds up over half a turn
/// is taken back over the other half. See docs/navigation.md.
/// </summary>
internal sealed class Carousel(double rateDps)
{
    /// <summary>On one heading, the gyro's response to the thrust that starts a climb is undone by the coast that ends it.</summary>
    private const double LevelMps = 1;

    /// <summary>Lift-off and touchdown are left in peace.</summary>
    private const double LeastHeightM = 3;

    private double _turnRad;

    /// <summary>Every control period.</summary>
    /// <returns>The attitude to hold, apart from the lean that guidance wants.</returns>
    public Quat Upright(in PayloadRequest payload, in Demand demand, in VehicleState state)
    {
        if (rateDps == 0 || demand.Leg.Photos > 0)
        {
            // Pictures have their own headings. The turn goes on from there, and does not swing back to where it had got to.
            _turnRad = 0;
            return payload.Upright;
        }

        var isTurning = Math.Abs(state.VelocityMps.Z) < LevelMps && state.HeightAboveGroundM > LeastHeightM;
        _turnRad = (_turnRad + (isTurning ? rateDps * Units.RadPerDeg * Periods.ControlS : 0)) % Math.Tau;
        return payload.Upright * Quat.FromRotationVector(Vec3.UnitZ * _turnRad);
    }
}
