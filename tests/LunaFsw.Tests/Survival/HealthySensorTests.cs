using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Survival;

/// <summary>What real parts do while nothing is wrong with them.</summary>
public sealed class HealthySensorTests
{
    [Theory]
    [InlineData(6.5, false)]
    [InlineData(12, false)]
    [InlineData(20, false)]
    [InlineData(-20, true)]
    public void A_gyro_bias_of_up_to_20_degrees_a_second_on_each_axis_is_flown(double biasDps, bool isMpu6050)
    {
        var mission = Examples.ReferenceSortie.With(imu => isMpu6050 ? imu with { Model = new("mpu-6050") } : imu);

        var flight = new Timeline(mission, 4, [new(FaultKind.GyroOffset, -100, Value: biasDps)], isReplayed: false).Ends(Outcome.Landed);

        Assert.InRange(flight.Summary.Touchdown!.MissM, 0, 15);
        Assert.Single(flight.Summary.Events, raised => raised.Name == "gyro-bias-large");
    }

    [Fact]
    public void The_IMU_flies_in_each_of_the_24_mountings()
    {
        Assert.Equal(24, ImuAxes.All.Distinct().Count());
        foreach (var (seed, axes) in ImuAxes.All.Index())
        {
            var flight = new Timeline(Hop.Mission.With(imu => imu with { Axes = axes }), (ulong)seed, [], isReplayed: seed == 7);
            Assert.InRange(flight.Ends(Outcome.Landed).Summary.Touchdown!.MissM, 0, 1);
        }
    }

    /// <summary>The vehicle file keeps the datasheet's 3 cm, as a user's would.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(0.001)]
    [InlineData(0.005)]
    [InlineData(0.008)]
    [InlineData(0.011)]
    public void A_quiet_altimeter_is_believed_on_the_pad_and_in_a_hover(double noiseM)
    {
        var told = Examples.ReferenceSortie;
        var built = told with { Vehicle = told.Vehicle with { Altimeter = told.Vehicle.Altimeter with { NoiseM = noiseM } } };

        var flight = UnlikeItsFile.Fly(told, built, seed: 3).Summary;

        Assert.Equal((Outcome.Landed, null), (flight.Outcome, flight.Events.FirstOrDefault(raised => raised.Name == "altimeter-out")));
    }

    [Fact]
    public void An_altimeter_that_flickered_a_little_and_then_freezes_is_refused()
    {
        var told = Examples.ReferenceSortie;
        var built = told with { Vehicle = told.Vehicle with { Altimeter = told.Vehicle.Altimeter with { NoiseM = 0.005 } } };

        var flight = UnlikeItsFile.Fly(told, built, seed: 3, new Fault(FaultKind.AltimeterStuck, -20)).Summary;

        Assert.StartsWith("Arming check altimeter-plausible failed: the altimeter is frozen", flight.Reason);
    }

    [Fact]
    public void A_quiet_altimeter_that_is_frozen_is_found_as_soon_as_the_vehicle_rises()
    {
        var quiet = Hop.Mission with { Vehicle = Hop.Mission.Vehicle with { Altimeter = new(70, NoiseM: 0.001, new("tf03")) } };

        var flight = UnlikeItsFile.Fly(Hop.Mission, quiet, seed: 3, new Fault(FaultKind.AltimeterStuck, -3)).Summary;

        Assert.InRange(flight.Events.First(raised => raised.Name == "altimeter-out").TS, 0, 2);
        Assert.NotEqual(Outcome.Crashed, flight.Outcome);
    }
}
