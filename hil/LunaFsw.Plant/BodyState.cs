using LunaFsw.Maths;

namespace LunaFsw.Plant;

/// <summary>The truth about the vehicle: its centre of mass in the site frame, and its rate in body axes.</summary>
internal record struct BodyState(Vec3 PositionM, Vec3 VelocityMps, Quat BodyToSite, Vec3 RateRadps, double MassKg)
{
    // Fields, so that each step reads and writes them in place. Copying a vector that was just written stalls the processor.
    public Vec3 PositionM = PositionM;
    public Vec3 VelocityMps = VelocityMps;
    public Quat BodyToSite = BodyToSite;
    public Vec3 RateRadps = RateRadps;
    public double MassKg = MassKg;
}
