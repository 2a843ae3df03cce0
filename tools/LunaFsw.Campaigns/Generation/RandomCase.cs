using LunaFsw.Missions;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Campaigns.Generation;

/// <summary>A random vehicle and its route, as the text of their files. The seed alone decides it, on any machine.</summary>
internal sealed record RandomCase(ulong Seed, Planet Planet, string MissionText, string VehicleText)
{
    public const string MissionFile = "mission.toml";

    public MissionSources Sources => new(MissionFile, MissionText, RouteSketch.VehicleFile, VehicleText);

    /// <summary>Those of <c>luna sim --disperse --seed N</c>.</summary>
    public SimulationOptions Options => new(Seed, Disperse: true);

    public static RandomCase Draw(ulong seed)
    {
        var planet = Planet.Of(seed);
        var (vehicle, dice) = (new RandomVehicle(seed, planet), new Dice(seed, "route"));
        RouteSketch route;
        do
        {
            route = RandomRoute.Draw(dice, planet);
        }
        while (!vehicle.CanCarry(route));
        return new(seed, planet, route.ToToml(), vehicle.ToToml(route));
    }

    public FlightSummary Fly() => Simulator.Summarise(MissionReader.Parse(Sources), Options);

    public void WriteTo(string folder)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Join(folder, MissionFile), MissionText);
        File.WriteAllText(Path.Join(folder, RouteSketch.VehicleFile), VehicleText);
    }
}
