using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Vehicles;

/// <summary>
/// What the attitude thrusters can do. Each pulses between off and on, so their mean torques fill a zonotope,
/// and the vehicle can be steered if zero lies inside it. In a set of thrusters, bit i is thruster i; main never counts.
/// </summary>
internal static class Steering
{
    public const uint AllThrusters = uint.MaxValue;

    /// <summary>A cosine, or a share of all the torque there is, below this is rounding error.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Keeps the control laws finite on an axis that failures have left without control.</summary>
    private const double LeastAuthorityRadps2 = 0.01;

    /// <summary>Of a jet's tilting torque: what a steady push on the slosh may take back. At resonance it takes far more.</summary>
    private const double MostUndoneShare = 0.25;

    /// <param name="standingNm">The torque of a jet that is stuck open.</param>
    public static Agility AgilityOf(Vehicle vehicle, uint usableThrusters = AllThrusters, Vec3 standingNm = default)
    {
        var tilting = TiltingJets(vehicle, usableThrusters, standingNm);
        double tiltRadps2 = double.MaxValue, yawRadps2 = double.MaxValue;
        foreach (var direction in TurnDirections.All)
        {
            var torque = direction.Times(vehicle.InertiaKgm2);
            var authorityRadps2 = PureTorqueNm(vehicle, usableThrusters, torque.Normalized(), standingNm) / torque.Length;
            if (direction.Z == 0 && tilting != usableThrusters)
            {
                // These never fight each other, so all that they give may be asked for.
                var liftedRadps2 = PureTorqueNm(vehicle, tilting, torque.Normalized()) / torque.Length;
                authorityRadps2 = Math.Min(authorityRadps2, liftedRadps2 / Agility.TurnShare);
            }

            ref var leastRadps2 = ref direction.Z == 0 ? ref tiltRadps2 : ref yawRadps2;
            leastRadps2 = Math.Max(Math.Min(leastRadps2, authorityRadps2), LeastAuthorityRadps2);
        }

        var times = ValveTimes.Of(vehicle.JetValve);
        return new(tiltRadps2, yawRadps2, Periods.ControlS + times.MinOnMs / 2000.0, (times.OpenDelayMs + vehicle.JetLagMs) / 1000);
    }

    /// <summary>
    /// A side jet also pushes the propellant aside, and the engine then passes beside the centre of mass and turns the vehicle back.
    /// Where a soft slosh makes that count, such jets are kept for yaw, as long as the others can tilt the vehicle alone.
    /// </summary>
    public static uint TiltingJets(Vehicle vehicle, uint usableThrusters, Vec3 standingNm = default)
    {
        var (tilting, leverM) = (usableThrusters, vehicle.Main.ThrustN * SloshMPerN(vehicle));
        for (var index = 0; index < vehicle.Thrusters.Count; index++)
        {
            var (jet, isMain) = (vehicle.Thrusters[index], index == vehicle.MainIndex);
            var tiltNm = jet.TorqueNm.Horizontal.Length;
            tilting &= !isMain && tiltNm > 0 && leverM * jet.ForceN.Horizontal.Length > MostUndoneShare * tiltNm ? ~(1u << index) : ~0u;
        }

        var authorityNm = AuthorityNm(vehicle, tilting);
        return standingNm == default && authorityNm is { X: > 0, Y: > 0 } ? tilting : usableThrusters;
    }

    /// <summary>How far a steady side force moves the centre of mass, by moving the propellant of a full tank.</summary>
    public static double SloshMPerN(Vehicle vehicle) => vehicle.Slosh is { } slosh && Math.Tau * slosh.FrequencyHz is var radps
        ? slosh.MassPercent / 100 * vehicle.PropellantKg / (vehicle.WetMassKg * vehicle.WetMassKg * radps * radps)
        : 0;

    /// <summary>For each body axis, the pure torque available in its weaker direction; exactly 0 if there is none.</summary>
    public static Vec3 AuthorityNm(Vehicle vehicle, uint usableThrusters)
    {
        return new Vec3(Weaker(Vec3.UnitX), Weaker(Vec3.UnitY), Weaker(Vec3.UnitZ));

        double Weaker(Vec3 axis) =>
            Math.Min(PureTorqueNm(vehicle, usableThrusters, axis), PureTorqueNm(vehicle, usableThrusters, -axis));
    }

    /// <summary>The most torque about a direction with none across it: where a ray leaves the zonotope.</summary>
    /// <param name="standingNm">A torque that is there whatever is commanded, and moves the zonotope.</param>
    public static double PureTorqueNm(Vehicle vehicle, uint usableThrusters, Vec3 unitDirection, Vec3 standingNm = default)
    {
        Span<Vec3> edges = stackalloc Vec3[Vehicle.MaxThrusters + 3];
        int count = 0, main = vehicle.MainIndex;
        double totalNm = 0;
        for (var index = 0; index < vehicle.Thrusters.Count; index++)
        {
            if (index != main && (usableThrusters >> index & 1) != 0)
            {
                edges[count] = vehicle.Thrusters[index].TorqueNm;
                totalNm += edges[count++].Length;
            }
        }

        // Each face is spanned by two torques. The body axes close the sides of a zonotope that is flat.
        var torquesNm = edges[..count];
        (edges[count], edges[count + 1], edges[count + 2]) = (Vec3.UnitX, Vec3.UnitY, Vec3.UnitZ);
        var reachNm = totalNm;
        for (var first = 0; first < count + 3; first++)
        {
            for (var second = 0; second < first; second++)
            {
                var normal = edges[first].Cross(edges[second]).Normalized();
                var cosine = normal.Dot(unitDirection);
                if (Math.Abs(cosine) > Rounding)
                {
                    var outward = cosine > 0 ? normal : -normal;
                    reachNm = Math.Min(reachNm, (ExtentNm(torquesNm, outward) + standingNm.Dot(outward)) / Math.Abs(cosine));
                }
            }
        }

        return reachNm > Rounding * totalNm ? reachNm : 0;
    }

    /// <summary>The torque along a normal with every thruster on that helps.</summary>
    private static double ExtentNm(ReadOnlySpan<Vec3> torquesNm, Vec3 normal)
    {
        double extentNm = 0;
        foreach (var torqueNm in torquesNm)
        {
            extentNm += Math.Max(0, torqueNm.Dot(normal));
        }

        return extentNm;
    }
}
