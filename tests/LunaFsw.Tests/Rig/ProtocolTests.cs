using System.Net;
using System.Net.Sockets;
using LunaFsw.Missions;
using LunaFsw.RigLink;
using LunaFsw.RigLink.Connectors;
using LunaFsw.RigLink.Protocol;
using LunaFsw.Signals;
using LunaFsw.Tests.Cli;
using static LunaFsw.Tests.Rig.RunningRig;

namespace LunaFsw.Tests.Rig;

public sealed class ProtocolTests
{
    [Fact]
    public void A_condition_past_31_reaches_the_rig_by_its_events()
    {
        const ulong Low = 1UL << 3, High = 1UL << 40;
        var (sent, heard) = (new FrameReport(), new FrameReport());

        Assert.Equal(Low | High, Pass(Low | High, new FlightEvent(0, EventKind.ConditionRaised, 40, 0)));
        Assert.Equal(High, Pass(High, new FlightEvent(0, EventKind.PhotoTriggered, 41, 0)));
        Assert.Equal(Low, Pass(Low, new FlightEvent(0, EventKind.ConditionCleared, 40, 0)));

        ulong Pass(ulong conditions, FlightEvent raised)
        {
            var body = new WireWriter(new byte[Datagram.MaxBytes]);
            sent.Take(default, new() { Conditions = conditions }, [raised]);
            sent.Write(ref body);
            Assert.True(heard.TryRead(new(body.Written)));
            return heard.Status.Conditions;
        }
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 4)]
    public void The_first_releases_rig_is_sent_only_the_events_that_it_knows(bool isFirstRelease, int count)
    {
        FlightEvent[] events =
        [
            new(0, EventKind.MapFull, 0, 0), new(0, EventKind.ConditionRaised, 22, 0),
            new(0, EventKind.JetsChecked, 0, 0), new(0, EventKind.ConditionRaised, 23, 0),
        ];
        var report = new FrameReport { IsForFirstRelease = isFirstRelease };

        report.Take(default, default, events);

        Assert.Equal(events[..count], report.Events.ToArray());
    }

    [Theory]
    [InlineData(5u, "0000")]
    [InlineData(0x8000_0005u, "000002")]
    public void Only_a_flight_computer_that_takes_a_count_of_IMUs_is_given_one(uint session, string welcome)
    {
        using var rig = new RunningRig(mission: Hop with { Vehicle = Hop.Vehicle with { Imu2 = Hop.Vehicle.Imu } });
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { ReceiveTimeout = 60_000 };
        var buffer = new byte[Datagram.MaxBytes];
        var hello = Datagram.Begin(buffer, new(MessageKind.Hello, Lane.Frames, session, Sequence: 1));
        Hello.For(Hop).Write(ref hello);
        socket.SendTo(buffer.AsSpan(0, Datagram.Seal(ref hello)), rig.Address);

        Assert.Equal(welcome, Convert.ToHexString(buffer.AsSpan(16..(socket.Receive(buffer) - Datagram.CheckBytes))));
    }

    [Fact]
    public void AnotherVehicleOrMissionIsRefusedAndTheRigWaitsOn()
    {
        using var rig = new RunningRig();
        Assert.Contains("the flight computer's 'Other'", Refusal(Hop with { Vehicle = Hop.Vehicle with { Name = "Other" } }));
        Assert.Contains("vehicle files differ", Refusal(Hop with { Vehicle = Hop.Vehicle with { WetMassKg = 14 } }));
        Assert.Contains("mission files differ", Refusal(Hop with { Waypoints = Examples.ReferenceSortie.Waypoints }));
        using var admitted = Connect(Hop);
        Assert.Equal(3, rig.Warnings.Count);
        Assert.Contains("already has a flight computer", Refusal(Hop));

        RigClient Connect(Mission mission) =>
            RigClient.Connect(rig.Address, mission, TimeSpan.FromSeconds(60), TestContext.Current.CancellationToken);

        string Refusal(Mission mission) => Assert.Throws<RigException>(() => Connect(mission)).Message;
    }

    [Fact]
    public void AnotherVersionIsRefusedInWords()
    {
        using var rig = new RunningRig();
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Dgram, ProtocolType.Udp) { ReceiveTimeout = 60_000 };
        var buffer = new byte[Datagram.MaxBytes];
        var hello = Datagram.Begin(buffer, new(MessageKind.Hello, Lane.Frames, Session: 5, Sequence: 1, Version: 2));
        socket.SendTo(buffer.AsSpan(0, Datagram.Seal(ref hello)), rig.Address);

        Assert.True(Datagram.TryOpen(buffer.AsSpan(0, socket.Receive(buffer)), out var header, out var body));
        Assert.Equal((MessageKind.Refusal, "The rig speaks protocol version 1, and the flight computer 2."), (header.Kind, body.Text()));
    }

    [Fact]
    public void NoDamagedDatagramOpensAndNoCutBodyIsWhole()
    {
        var (random, buffer, report) = (new Random(1), new byte[Datagram.MaxBytes], new FrameReport());
        report.Take(default, default, [new(1000, Signals.EventKind.LegBegun, 1, 0)]);
        var writer = Datagram.Begin(buffer, new(MessageKind.Frame, Lane.Frames, 1, 2));
        report.Write(ref writer);
        var good = buffer[..Datagram.Seal(ref writer)];
        Assert.True(Datagram.TryOpen(good, out _, out var body) && report.TryRead(body));
        for (var i = 0; i < 20_000; i++)
        {
            var bad = good[..(i % 2 == 0 ? good.Length : random.Next(1, good.Length))];
            bad[random.Next(bad.Length)] ^= (byte)random.Next(1, 256);
            Assert.False(Datagram.TryOpen(bad, out _, out _));
            Assert.False(report.TryRead(new(good.AsSpan(16, random.Next(good.Length - 20)))));
        }
    }

    [Fact]
    public void SamplesAreTakenOnlyAtTheirOwnLengthWhateverTheirBits()
    {
        var (random, sensors) = (new Random(2), new SampledSensors(gaugeFullScaleBar: 40));
        for (var i = 0; i < 20_000; i++)
        {
            var body = new byte[random.Next(75, 85)];
            random.NextBytes(body);
            Assert.Equal(body.Length == 80, sensors.TryTake(MessageKind.Samples, i * 1000L, new(body), out _));
            Assert.Null(Hello.Read(new(body)));
        }
    }

    [Theory]
    [InlineData("--listen", "localhost", "--listen needs an IP address and a port")]
    [InlineData("--listen", "127.0.0.1", "--listen needs an IP address and a port")]
    [InlineData("--valve-input", "main", "needs VALVE=CHIP:LINE")]
    [InlineData("--valve-input", "mane=bank:1", "the vehicle's valves are main, acs1")]
    public void ABadOptionIsNamed(string option, string value, string cause) =>
        LunaRun.Of("rig", Examples.PathOf("reference-sortie.toml"), option, value).AssertBadInput(cause);

    [Fact]
    public void ABusyPortIsNamed()
    {
        using var holder = new UdpClient(new IPEndPoint(IPAddress.Loopback, 0));
        var address = $"{holder.Client.LocalEndPoint}";
        LunaRun.Of("rig", Examples.PathOf("reference-sortie.toml"), "--listen", address).AssertBadInput($"cannot listen on {address}");
    }
}
