using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Tests.Cli;

public sealed class NewCommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_mission_flies_as_it_is()
    {
        Assert.Equal(0, LunaRun.Of("new", scratch.PathOf("new/hop.toml")).ExitCode);

        var flown = LunaRun.Of("sim", scratch.PathOf("new/hop.toml"), "--out", scratch.PathOf("out"));
        Assert.Equal(0, flown.ExitCode);
        Assert.DoesNotContain("warning", flown.Output + flown.Error);
    }

    [Fact]
    public void The_mission_uses_the_vehicle_beside_it()
    {
        LunaRun.Of("new", scratch.PathOf("Zoë's hop.toml"), "--with-vehicle");
        Assert.Equal(VehicleReader.BuiltInText, scratch.Read("Zoë's hop-vehicle.toml"));
        scratch.Write("Zoë's hop-vehicle.toml", VehicleReader.BuiltInText.Replace("\"LuNaDrone\"", "\"Mine\""));

        Assert.Equal("Mine", LunaRun.Of("plan", scratch.PathOf("Zoë's hop.toml"), "--json").Json.GetProperty("vehicle").GetString());
    }

    [Theory]
    [InlineData("hop.toml")]
    [InlineData("hop-vehicle.toml")]
    public void Nothing_is_written_if_either_file_exists(string name)
    {
        var kept = scratch.Write(name, "mine");

        LunaRun.Of("new", scratch.PathOf("hop.toml"), "--with-vehicle").AssertBadInput($"{name}: it already exists");
        Assert.Equal([kept], Directory.GetFiles(scratch.Root));
        Assert.Equal("mine", scratch.Read(name));
    }
}
