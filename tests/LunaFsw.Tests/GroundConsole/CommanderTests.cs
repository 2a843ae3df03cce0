using LunaFsw.GroundConsole.Live;
using LunaFsw.GroundLink.Protocol;
using LunaFsw.Missions;

namespace LunaFsw.Tests.GroundConsole;

public sealed class CommanderTests
{
    [Fact]
    public void EachCommandTakesOnlyItsOwnArguments()
    {
        Assert.Equal(new(CommandKind.LandNow), Of("land-now"));
        Assert.Equal(new(CommandKind.Safe) { Override = true }, Of("safe"));
        Assert.Equal(new(CommandKind.TestValve) { Valve = 3, DurationMs = 40 }, Of("test-valve"));
        Assert.Equal(new(CommandKind.LoadMission) { Name = LinkName.Of("hop.toml") }, Of("load-mission"));

        static LinkCommand Of(string name) => Commander.CommandOf(new(name, Override: true, Valve: 3, PulseMs: 40, File: "hop.toml"));
    }

    [Theory]
    [InlineData("fire", 0, 1, "")]
    [InlineData("test-valve", -1, 1, "")]
    [InlineData("test-valve", 256, 1, "")]
    [InlineData("test-valve", 0, 65_537, "")]
    [InlineData("fetch-file", 0, 1, "../flight.mcap")]
    public void WhatDoesNotFitIsRefusedAndNeverWrapped(string name, int valve, int pulseMs, string file) =>
        Assert.Throws<InputException>(() => Commander.CommandOf(new(name, false, valve, pulseMs, file)));
}
