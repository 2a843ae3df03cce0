using LunaFsw.Flight;
using LunaFsw.Maths;

namespace Hopper;

/// <summary>
/// A proportional-derivative attitude law with a slew limit, in place of the built-in phase plane. It is written as two loops:
/// the angle error asks for a rate, and the rate error for an acceleration. The core turns that into pulses of the jets.
/// </summary>
public sealed class PdController : IAttitudeController
{
    /// <summary>Rate asked for each radian of error. More follows guidance more closely, and spends more on the limit cycle.</summary>
    private const double AngleGainPerS = 2.5;

    /// <summary>The share of the jets' acceleration that a slew counts on to stop. The rest is for disturbances.</summary>
    private const double BrakingShare = 0.7;

    public Vec3 Steer(in VehicleState state, in AttitudeTarget target)
    {
        var tiltRadps = RateFor(target.ErrorRad with { Z = 0 }, target.MaxTiltAccelRadps2);
        var yawRadps = RateFor(new(0, 0, target.ErrorRad.Z), target.MaxYawAccelRadps2);

        // With this gain a jet opens once the rate error nears what its shortest pulse would remove.
        return (tiltRadps + yawRadps - target.PredictedRateRadps) / target.MinPulseS;
    }

    /// <summary>Slowing along rate = gain × error takes an acceleration of gain × rate, which bounds the rate.</summary>
    private static Vec3 RateFor(Vec3 errorRad, double maxAccelRadps2) =>
        (errorRad * AngleGainPerS).Limited(BrakingShare * maxAccelRadps2 / AngleGainPerS);
}
