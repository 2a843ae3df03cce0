using LunaFsw.Maths;

namespace LunaFsw.Flight.Control;

internal static class AttitudeError
{
    /// <summary>The attitude that has this thrust axis, reached from an upright one by the shortest lean.</summary>
    public static Quat Leaning(Quat upright, Vec3 thrustAxis) => Quat.Between(Vec3.UnitZ, thrustAxis) * upright;

    /// <summary>The swing that brings the thrust axis home (x, y) and the twist left after it (z), each as 2·sin(angle/2).</summary>
    public static Vec3 Of(in Quat bodyToSite, in Quat wanted)
    {
        var error = bodyToSite.Inverse * wanted;
        var size = Math.Sqrt(error.W * error.W + error.Z * error.Z);
        if (size == 0)
        {
            return error.Vector * 2;
        }

        var twist = new Quat(error.W / size, 0, 0, error.Z / size);
        var swing = error * twist.Inverse;
        return new Vec3(swing.X, swing.Y, twist.W < 0 ? -twist.Z : twist.Z) * 2;
    }
}
