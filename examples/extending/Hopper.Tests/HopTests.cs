using LunaFsw.Flight;
using LunaFsw.Plant;
using LunaFsw.Simulation;

namespace Hopper.Tests;

public sealed class HopTests(ITestOutputHelper output)
{
    private static readonly SilMission Hop = SilMission.Load(Path.Join(AppContext.BaseDirectory, "hop.toml"));

    private static readonly SensorEmulators Emulators =
        SensorEmulators.BuiltIn.WithAltimeter(LineRangefinder.Model, () => new EmulatedLineRangefinder());

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void OurControllerLandsOnNearlyTheSamePropellant(ulong seed)
    {
        var builtIn = Hop.Fly(Options(seed, new()));
        var ours = Hop.Fly(Options(seed, Parts.Modules));
        output.WriteLine($"seed {seed}: built-in {builtIn.PropellantUsedKg:F4} kg, ours {ours.PropellantUsedKg:F4} kg");

        // A controller that failed would have been dropped, and its flight aborted.
        Assert.All([builtIn, ours], flight => Assert.True(flight.Outcome == "landed", flight.Reason));
        Assert.NotEqual(builtIn.PropellantUsedKg, ours.PropellantUsedKg);
        Assert.InRange(ours.PropellantUsedKg / builtIn.PropellantUsedKg, 0.9, 1.1);
    }

    [Fact]
    public void OrderedDownInTheCruiseItLandsShort()
    {
        using var flight = Hop.Start(Options(seed: 1, Parts.Modules));
        while (flight.Truth.PositionM.X < 5)
        {
            Assert.True(flight.Step());
        }

        Assert.Equal(flight.Truth.PositionM.Z, flight.Estimate.HeightAboveGroundM, tolerance: 0.5);
        flight.LandNow();
        var result = flight.Finish();

        Assert.Equal("aborted", result.Outcome);
        Assert.InRange(result.Truth[^1].PositionM.X, 5, 25);
    }

    private static SilOptions Options(ulong seed, FlightModules modules) =>
        new() { Seed = seed, Disperse = true, Modules = modules, Drivers = Parts.Drivers, Emulators = Emulators };
}
