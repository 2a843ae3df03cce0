using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Studies.Sizing;

/// <summary>
/// A stronger engine is heavier, and spends less propellant in holding the weight, which lightens the feed as well.
/// The vehicle's wet mass stays the same, so what is saved is payload.
/// </summary>
public sealed record EngineTrade
{
    /// <summary>The design study's kilograms of tanks, gas and pipes for each kilogram of propellant.</summary>
    internal const double UsualFeedRatio = 1.5;

    /// <summary>The tank is among what is being sized, so a flight may burn up to this share of the vehicle.</summary>
    private const double LargestTankShare = 0.95;

    /// <summary>Beyond this, even an endless thrust would save only 4 % more on a vertical leg.</summary>
    private const double UsualMostThrustToWeight = 12;

    /// <summary>The flight, and the vehicle whose main engine is replaced.</summary>
    public FlightProfile Profile { get; init; } = FlightProfile.Reference();

    /// <summary>The thruster's mass against its thrust.</summary>
    public ThrusterCurve Thruster { get; init; } = ThrusterCurve.Assumed;

    /// <summary>The feed system's mass over the propellant's.</summary>
    public double FeedRatio { get; init; } = UsualFeedRatio;

    /// <summary>The wet mass. Null for the vehicle's.</summary>
    public double? MassKg { get; init; }

    /// <summary>Null for the vehicle's.</summary>
    public double? IspS { get; init; }

    /// <summary>Where the search ends. Null for the last of the thruster's points or, for a formula, 12 times the weight.</summary>
    public double? MostThrustN { get; init; }

    /// <summary>The masses with an engine of this thrust.</summary>
    /// <exception cref="StudyException">An input is out of range, or the planner refuses the flight for more than its tank.</exception>
    public EngineMasses At(double thrustN) => At(Checked(), thrustN);

    /// <summary>Finds the thrust at which propellant, feed and thruster together are lightest.</summary>
    /// <exception cref="StudyException">An input is out of range, or no thrust can fly the profile.</exception>
    public EngineSizing Solve()
    {
        var mission = Checked();
        var weightN = mission.Vehicle.WetMassKg * mission.Site.GravityMps2;
        var (leastN, mostN) = Thruster.KnotsN is [var firstN, .., var lastN]
            ? (Math.Max(weightN, firstN), Math.Min(lastN, MostThrustN ?? lastN))
            : (weightN, MostThrustN ?? UsualMostThrustToWeight * weightN);
        if (mostN < leastN)
        {
            var start = leastN > weightN ? "the thruster's first point" : "the weight";
            throw StudyException.Of($"the search ends at {mostN:G6} N, below {start} of {leastN:G6} N");
        }

        var sizing = EngineSearch.Run(leastN, mostN, Thruster.KnotsN, thrustN => At(mission, thrustN));
        return sizing with { OwnThrustN = mission.Vehicle.Main.ThrustN };
    }

    private Mission Checked()
    {
        Require.NotNegative(FeedRatio, "the feed ratio");
        Require.Positive(MostThrustN ?? 1, "the most thrust", "N");
        var vehicle = Profile.Vehicle;
        var massKg = Require.Positive(MassKg ?? vehicle.WetMassKg, "the mass", "kg");
        var ispS = Require.Positive(IspS ?? vehicle.MainIspS, "the specific impulse", "s");
        return Profile.FlownBy(vehicle with
        {
            WetMassKg = massKg,
            PropellantKg = Math.Min(vehicle.PropellantKg, LargestTankShare * massKg),
            Thrusters = [.. vehicle.Thrusters.Select(one => one.Name == Vehicle.MainName ? one with { IspS = ispS } : one)],
        });
    }

    private EngineMasses At(Mission mission, double thrustN)
    {
        var thrusterKg = Thruster.MassKg(thrustN);
        var vehicle = mission.Vehicle with
        {
            Thrusters = [.. mission.Vehicle.Thrusters.Select(one => one.Name == Vehicle.MainName ? one with { ThrustN = thrustN } : one)],
        };
        var plan = Planner.PlanIdeal(mission with { Vehicle = vehicle });
        var fitsTank = plan.IsFlyable;
        if (!fitsTank)
        {
            plan = Planner.PlanIdeal(mission with { Vehicle = vehicle with { PropellantKg = LargestTankShare * vehicle.WetMassKg } });
        }

        if (!plan.IsFlyable)
        {
            throw plan.LacksPropellant
                ? StudyException.Of($"at {thrustN:G6} N the flight would burn nearly all of the vehicle's {vehicle.WetMassKg:G6} kg")
                : new StudyException(plan.Refusals[0]);
        }

        var masses = new EngineMasses
        {
            ThrustN = thrustN,
            ThrustToWeight = thrustN / (vehicle.WetMassKg * mission.Site.GravityMps2),
            PropellantKg = plan.PropellantKg,
            FeedKg = FeedRatio * plan.PropellantKg,
            ThrusterKg = thrusterKg,
            TimeS = plan.TimeS,
            FitsTank = fitsTank,
        };
        return masses.TotalKg < vehicle.WetMassKg ? masses : throw StudyException.Of(
            $"at {thrustN:G6} N, propellant, feed and thruster come to {masses.TotalKg:G6} kg of a vehicle of {vehicle.WetMassKg:G6} kg");
    }
}
