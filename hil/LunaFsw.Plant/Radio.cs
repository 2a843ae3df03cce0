using LunaFsw.Maths;
using LunaFsw.Missions.Faults;

namespace LunaFsw.Plant;

/// <summary>The path between the lander's antenna and the vehicle's. Rock in the way cuts it, in both directions.</summary>
internal sealed class Radio(World world)
{
    private const double MastM = 2;

    private readonly Vec3 _antennaM = Vec3.UnitZ * (world.Terrain.HeightM(Vec3.Zero) + MastM);

    public bool IsUp => !world.Faults.Has(FaultKind.LinkLoss) && Sees(world.State.PositionM);

    public bool Sees(Vec3 positionM)
    {
        var pathM = positionM - _antennaM;
        return pathM.Length == 0 || world.Terrain.CastRayM(_antennaM, pathM.Normalized()) >= pathM.Length;
    }
}
