using LunaFsw.Maths;

namespace LunaFsw.Plant.Dynamics;

/// <summary>What a perfect IMU at the centre of mass would give: means over one step, in body axes.</summary>
internal readonly record struct Motion(Vec3 SpecificForceMps2, Vec3 RateRadps)
{
    // Fields, to be passed on without a copy.
    public readonly Vec3 SpecificForceMps2 = SpecificForceMps2;
    public readonly Vec3 RateRadps = RateRadps;
}
