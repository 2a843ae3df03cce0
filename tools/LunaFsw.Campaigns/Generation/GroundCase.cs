using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using static System.FormattableString;

namespace LunaFsw.Campaigns.Generation;

/// <summary>How a flight over random ground ended.</summary>
/// <param name="IsCruiseHit">It met the ground anywhere but in a final descent.</param>
internal sealed record GroundFlight(FlightSummary Summary, FlightCommand Command, double CommandS, bool IsCruiseHit);

/// <summary>A flight over random ground: LuNaDrone's on the Moon for an even seed, and a random vehicle's for an odd one.</summary>
/// <param name="Files">The mission and its vehicle.</param>
internal sealed record GroundCase(RandomCase Files, HeightGrid Grid)
{
    public const string TerrainFile = "ground.tif";

    public bool IsLuNaDrone => Files.Seed % 2 == 0;

    public static GroundCase Draw(ulong seed)
    {
        var (planet, dice) = (seed % 2 == 0 ? Planet.Moon : Planet.Of(seed / 2), new Dice(seed, "ground"));
        var vehicle = seed % 2 == 0 ? null : new RandomVehicle(seed, planet);
        while (true)
        {
            var (route, ground, pitLines) = RandomTerrainRoute.Draw(dice, planet);
            var files = new RandomCase(seed, planet, "", vehicle?.ToToml(route) ?? VehicleReader.BuiltInText);
            if (vehicle?.CanCarry(route) ?? !Planner.Plan(MissionReader.Parse(With(0, 0).Sources)).LacksPropellant)
            {
                var grid = HeightGrid.Round([.. route.Points.Select(point => point.PositionM)], ground.UpM);
                return new(With(grid.PadColumn, grid.PadRow), grid);
            }

            RandomCase With(int column, int row) => files with
            {
                MissionText = route.ToToml(Invariant($"terrain = \"{TerrainFile}\"\npad_pixel = [{column}, {row}]\n{pitLines}")),
            };
        }
    }

    /// <param name="isDiverted">The operator sends <c>return</c> or <c>land-now</c> at a random time of the plan.</param>
    public GroundFlight Fly(bool isDiverted, Action<Sortie>? afterFrame = null)
    {
        var (mission, dice) = (MissionReader.Parse(Files.Sources), new Dice(Files.Seed, "command"));
        var plan = Planner.Plan(mission);
        var command = isDiverted ? dice.Pick(FlightCommand.Return, FlightCommand.LandNow) : FlightCommand.None;
        var (commandS, isSent, mode) = (dice.Between(1, 1 + 1.2 * plan.TimeS), !isDiverted, ThrustMode.Off);
        using var sortie = new Sortie(mission, plan, Files.Options with { Terrain = Grid.ToMap() });
        do
        {
            if (!isSent && sortie.World.TimeUs - sortie.Countdown.LaunchUs >= commandS * 1e6)
            {
                sortie.Send(command);
                isSent = true;
            }

            sortie.RunFrame();
            mode = sortie.World.Wreck == Wreck.None && sortie.World.TimeUs % 20_000 == 0 ? sortie.Computer.Status.ThrustMode : mode;
            afterFrame?.Invoke(sortie);
        }
        while (sortie.Advance());

        var isHit = sortie.World.Wreck is not (Wreck.None or Wreck.RanDry) && mode is not (ThrustMode.FinalDescent or ThrustMode.Off);
        return new(sortie.Referee.Summarise(), command, commandS, isHit);
    }

    public void WriteTo(string folder)
    {
        Files.WriteTo(folder);
        File.WriteAllBytes(Path.Join(folder, TerrainFile), Grid.ToGeoTiff());
    }
}
