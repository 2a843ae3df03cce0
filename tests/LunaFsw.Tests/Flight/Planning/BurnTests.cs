using CsCheck;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Flight.Planning;

public sealed class BurnTests
{
    private const double ExhaustMps = 1471.5;

    [Fact]
    public void A_vertical_burn_is_the_rocket_equation_up_to_burnout() =>
        Gen.Select(Between(25, 250), Between(0.001, 0.98)).Check(sample =>
        {
            var (thrustN, share) = sample;
            double tauS = 15 * ExhaustMps / thrustN, t = share * tauS, log = Math.Log(1 - share);
            var speedMps = -ExhaustMps * log - 1.62 * t;
            var distanceM = speedMps * t + 1.62 * t * t / 2 + ExhaustMps * ((t - tauS) * log - t);

            var burn = Study(15, thrustN).Hardest(Vec3.UnitZ);

            Assert.Equal(1, burn.TimeToGainS(speedMps) / t, 1e-8);
            Assert.Equal(1, burn.StoppingDistanceM(speedMps) / distanceM, 1e-8);
        });

    [Fact]
    public void A_climb_coasts_to_rest_in_v_squared_over_2g() =>
        Assert.Equal(25 / (2 * 1.62), Study(15, 50).Hardest(-Vec3.UnitZ).StoppingDistanceM(5), 1e-12);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(-3, 0)]
    [InlineData(1e5, double.PositiveInfinity)]
    [InlineData(double.PositiveInfinity, double.PositiveInfinity)]
    public void No_speed_takes_no_distance_and_too_much_takes_for_ever(double speedMps, double distanceM) =>
        Assert.Equal(distanceM, Study(15, 50).Hardest(Vec3.UnitZ).StoppingDistanceM(speedMps));

    [Theory]
    [InlineData(25, 60, 49.84, 50.66)]
    [InlineData(40, 20, 11.73, 15.96)]
    public void The_same_function_stops_a_climb_with_a_retro_thruster(double pushN, double retroN, double brakeAtS, double endS)
    {
        var push = Study(15, pushN).Hardest(Vec3.UnitZ);
        Burn RetroAt(double timeS)
        {
            var forceMps2 = retroN / (15 - pushN * timeS / ExhaustMps);
            return new Burn(forceMps2 + 1.62, forceMps2, forceMps2, ExhaustMps / forceMps2);
        }

        var atS = Enumerable.Range(0, 60_000).Select(ms => ms / 1000.0)
            .First(t => push.DistanceFromRestM(t) + RetroAt(t).StoppingDistanceM(push.SpeedGainedMps(t)) >= 100);

        Assert.Equal(brakeAtS, atS, 0.02);
        Assert.Equal(endS, atS + RetroAt(atS).TimeToGainS(push.SpeedGainedMps(atS)), 0.02);
    }

    [Fact]
    public void The_stopping_distance_agrees_with_integration_on_any_slope() =>
        Gen.Select(Capabilities, Directions, Between(1, 8)).Check(sample =>
        {
            var (capability, direction, seconds) = sample;
            var burn = capability.Hardest(direction);
            var speedMps = seconds * burn.AccelerationMps2;
            var mass = new PointMass(capability, -direction, SpeedMps: speedMps).BrakedToRest();
            Assert.Equal(1, burn.StoppingDistanceM(speedMps) / mass.DistanceM, 0.005);
        });
}
