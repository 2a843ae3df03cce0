using System.Device.Spi;
using LunaFsw.Flight;
using LunaFsw.Onboard;
using LunaFsw.Signals;
using LunaFsw.Telemetry.Recording;
using LunaFsw.Tests.Devices;

namespace LunaFsw.Tests.Onboard;

public sealed class OwnDriverTests : IDisposable
{
    private readonly SimulatedBoard _board = new(hasOwnChips: true) { Drivers = OwnChips.Drivers };

    [Fact]
    public void A_users_drivers_fly_on_board()
    {
        _board.BenchText += "imu.model = 'own-imu'\naltimeter.model = 'own-lidar'\n";

        var (exitCode, words) = _board.Fly();

        Assert.True(exitCode == 0, words);
        Assert.NotEmpty(_board.ValveEdges);
        Assert.Equal((1_000_000, SpiMode.Mode3), (_board.Spi!.ClockFrequency, _board.Spi.Mode));
    }

    [Fact]
    public void A_users_monitor_acts_on_board_and_only_that_build_replays_the_flight()
    {
        using var board = new SimulatedBoard { Modules = new() { Monitors = [_ => new Ceiling()] } };
        var log = board.Folder.PathOf("run/flight.mcap");

        // These frames outrun any disk, so the run is kept to what the recorder's ring holds.
        board.At((FlightRecorder.FrameCapacity - 500) * 1000L, board.Signal);
        var (_, words) = board.Run("run", "--arm", "--launch", "--out", board.Folder.PathOf("run"));

        Assert.Contains("land-now", words);
        Assert.Equal(0, OnboardProgram.Run(["replay", log], TextWriter.Null, TextWriter.Null, board));
        Assert.Equal(1, OnboardProgram.Run(["replay", log], TextWriter.Null, TextWriter.Null, new()));
    }

    [Theory]
    [InlineData("altimeter.model = 'own-lidar'", "imu.model: missing; expected \"own-imu\"")]
    [InlineData("imu.model = 'own-imu'", "altimeter.model: missing; expected \"own-lidar\"")]
    [InlineData("imu.model = 'mpu6050'", "\"mpu6050\" does not go with source \"spi\"; expected \"icm-42688-p\" or \"own-imu\"")]
    [InlineData("imu.model = 'own-imu'\naltimeter.model = 'tf02'", "\"tf02\" is not supported; expected \"tf03\" or \"tf-luna\" or")]
    public void A_bench_that_does_not_say_which_driver_fires_nothing(string keys, string said)
    {
        _board.BenchText += keys;

        var (exitCode, words) = _board.Fly();

        Assert.Equal(2, exitCode);
        Assert.Contains(said, words);
        Assert.Empty(_board.ValveEdges);
    }

    public void Dispose() => _board.Dispose();

    private sealed class Ceiling : IMonitor
    {
        public Response Check(in VehicleState state, in MonitorReadings readings) => state.PositionM.Z > 2 ? Response.LandNow : default;
    }
}
