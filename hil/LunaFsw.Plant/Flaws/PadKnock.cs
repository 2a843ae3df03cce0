using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Dynamics;

namespace LunaFsw.Plant.Flaws;

/// <summary>A sideways blow on the body, as from a tool or a hose. It comes once, however the launch then slips.</summary>
/// <param name="launchUs">As first scheduled.</param>
internal sealed class PadKnock(Vehicle vehicle, Vec3 impulseNs, long launchUs)
{
    private const int LastsMs = 10;

    private readonly long _fromMs = launchUs / 1000 - (long)Math.Round(vehicle.AsBuilt.Knock.BeforeLaunchS * 1000);

    /// <summary>It lands half as far above the centre of mass as the feet are below it.</summary>
    public Load Load { get; } = Load.At(Vec3.UnitZ * (-vehicle.Legs.FootZM / 2), impulseNs / (LastsMs * World.StepS));

    public bool StrikesAt(long nowMs) => nowMs >= _fromMs && nowMs < _fromMs + LastsMs;
}
