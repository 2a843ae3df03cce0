using LunaFsw.Flight;
using LunaFsw.Flight.Estimation.Mapping;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Tests.Exploring;

namespace LunaFsw.Tests.Flight.Estimation;

/// <summary>The search alone, on echoes laid over a known ground. The vehicle hovers over the aim, at that ground's origin.</summary>
public sealed class SpotSearchTests
{
    private static readonly Vec3 AimM = new(100, 40, 0);
    private static readonly Mission Plain = Explorer.Mission with { Site = new(1.62) };

    private delegate double? Ground(double eastM, double northM);

    [Fact]
    public void Level_ground_that_is_seen_is_clear()
    {
        var survey = Survey((_, _) => 0);

        Assert.Equal((SpotSight.TheAim, null), (survey.Sight, survey.Better));
        Assert.InRange(survey.AimHazard, 0, 0.1);
    }

    /// <summary>The feet stand 0.5 m apart and may tilt the vehicle by 15°.</summary>
    [Theory]
    [InlineData(0.05, false)]
    [InlineData(0.2, true)]
    [InlineData(-0.3, true)]
    public void A_rock_or_hole_that_would_tip_this_vehicle_moves_it_just_clear(double heightM, bool moves)
    {
        var survey = Survey((east, north) => Lump(east - 0.25, north - 0.25, 0.3, heightM));

        Assert.Equal(moves, survey.AimHazard > SpotSurvey.Clear);
        Assert.Equal(moves, survey.Better is not null);
        Assert.All(survey.Better is { } spot ? [spot] : Array.Empty<Spot>(), spot =>
            Assert.InRange((spot.AtM - AimM - new Vec3(0.25, 0.25, 0)).Length, 0.3 + 0.6, 2.5));
    }

    [Theory]
    [InlineData(0.25, false)]
    [InlineData(0.6, true)]
    public void Wide_legs_take_a_rock_of_30_cm_and_no_more(double heightM, bool moves)
    {
        var wide = Plain with { Vehicle = Plain.Vehicle with { Legs = new(FootZM: -1, SpanM: 2.5) } };

        Assert.Equal(moves, Survey((east, north) => Lump(east, north, 0.3, heightM), wide).Better is not null);
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(9, true)]
    public void A_slope_of_over_5_degrees_is_left_for_the_level_ground_at_its_foot(double slopeDeg, bool moves)
    {
        var survey = Survey((east, _) => Math.Max(east, -4) * Math.Tan(slopeDeg * Units.RadPerDeg));

        Assert.Equal(moves, survey.Better is not null);
        Assert.InRange((survey.Better?.AtM - AimM)?.X ?? -4, -5.5, -4);
    }

    [Fact]
    public void One_slope_is_not_left_for_another()
    {
        var survey = Survey((east, _) => 0.15 * east);

        Assert.InRange(survey.AimHazard, 1.5, 1.8);
        Assert.Null(survey.Better);
    }

    [Fact]
    public void Unseen_ground_passes_for_clear_only_if_all_round_it_is_and_the_altimeter_agrees()
    {
        static Ground Ring(double rockM) => (east, north) => double.Hypot(east, north) < 6 ? null : Lump(east - 11, north, 0.4, rockM);
        var (bare, strewn, raised) = (Survey(Ring(0)), Survey(Ring(0.3)), Survey(Ring(0), groundUpM: 0.4));

        Assert.Equal((SpotSight.RoundTheAim, null), (bare.Sight, bare.Better));
        Assert.InRange(bare.AimHazard, 0, SpotSurvey.Clear);
        Assert.All([strewn, raised], survey => Assert.InRange((survey.Better!.Value.AtM - AimM).Length, 6.5, 7.5));
    }

    [Fact]
    public void Without_the_altimeter_the_scanner_gives_the_grounds_height()
    {
        Assert.Equal(2, Survey((east, _) => east > 9 ? east - 6 : 2 + 0.05 * east, heightM: 9, groundSigmaM: 3).GroundUpM!.Value, 0.05);
        Assert.Null(Survey((_, _) => null, groundSigmaM: 3).GroundUpM);
    }

    [Fact]
    public void Where_nothing_is_seen_nothing_is_clear()
    {
        var survey = Survey((_, _) => null);

        Assert.Equal((SpotSight.Nothing, SpotSurvey.Fatal, null), (survey.Sight, survey.AimHazard, survey.Better));
    }

    [Fact]
    public void A_rocks_shadow_is_no_spot()
    {
        var survey = Survey((east, north) => east > 1 && east < 5 ? null : east <= 1 ? Rubble(east, north) : 0);

        Assert.InRange((survey.Better!.Value.AtM - AimM).X, 5.6, 7);
    }

    [Theory]
    [InlineData(1.5, true)]
    [InlineData(6, false)]
    public void The_way_to_a_spot_leads_over_a_ridge_and_not_through_a_wall(double heightM, bool moves)
    {
        var survey = Survey((east, north) => east > 5 ? 0 : east > 4 ? heightM : Rubble(east, north));

        Assert.Equal(moves, survey.Better is not null);
        Assert.InRange(survey.Better?.HighestUpM ?? heightM, heightM - 0.1, heightM);
    }

    [Fact]
    public void No_spot_lies_past_the_propellants_reach_or_near_the_fence()
    {
        Ground ground = (east, north) => east > 7 ? 0 : Rubble(east, north);

        Assert.NotNull(Survey(ground, Plain with { Fence = new(RadiusM: 120) }, reachM: 9).Better);
        Assert.Null(Survey(ground, reachM: 6).Better);
        Assert.Null(Survey(ground, Plain with { Fence = new(RadiusM: 112) }).Better);
    }

    [Fact]
    public void A_doubtful_velocity_keeps_the_spot_further_from_rock()
    {
        double KeptM(double sigmaMps) =>
            (Survey((east, north) => Lump(east, north, 0.5, 0.5), sigmaMps: sigmaMps).Better!.Value.AtM - AimM).Length;

        Assert.InRange(KeptM(0.1) - KeptM(0), 0.4, 1.5);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(0.1, false)]
    public void A_crest_is_a_spot_only_for_a_vehicle_that_will_not_drift_off_it(double sigmaMps, bool moves) =>
        Assert.Equal(moves, Survey((east, _) => 0.5 - 0.12 * Math.Abs(east - 4.25), sigmaMps: sigmaMps).Better is not null);

    [Fact]
    public void Noise_in_beams_from_above_is_not_taken_for_rock()
    {
        var noise = new Random(1);
        var survey = Survey((_, _) => 0.03 * Math.Sqrt(12) * (noise.NextDouble() - 0.5), heightM: 9);

        Assert.InRange(survey.AimHazard, 0, 0.3);
    }

    [Fact]
    public void A_new_landing_forgets_the_ground_of_the_last()
    {
        var search = new SpotSearch(Plain, new());
        Survey(Rubble, search: (search, 1));

        Assert.InRange(Survey((_, _) => 0, search: (search, 2)).AimHazard, 0, 0.1);
    }

    private static double Lump(double eastM, double northM, double radiusM, double heightM) =>
        double.Hypot(eastM, northM) < radiusM ? heightM : 0;

    private static double? Rubble(double eastM, double northM) => 0.25 + 0.25 * Math.Sin(5 * eastM) * Math.Sin(5 * northM);

    private static SpotSurvey Survey(
        Ground ground, Mission? mission = null, double groundUpM = 0, double reachM = 100, double sigmaMps = 0, double heightM = 1.2,
        double groundSigmaM = 0, (SpotSearch Search, int Number)? search = null)
    {
        mission ??= Plain;
        var (spots, number) = search ?? (new(mission, new()), 1);
        var state = new VehicleState
        {
            PositionM = AimM with { Z = heightM },
            GroundUpM = groundUpM,
            GroundSigmaM = groundSigmaM,
            VelocitySigmaMps = new(sigmaMps, sigmaMps, 0),
        };
        var (query, survey) = (new SpotQuery(number, AimM, reachM), default(SpotSurvey));
        spots.Advance(query, state, ref survey);
        for (var (point, side) = (0, 150); point < side * side; point++)
        {
            double eastM = (point % side - side / 2 + 0.5) / 5, northM = (point / side - side / 2 + 0.5) / 5;
            if (ground(eastM, northM) is { } upM)
            {
                var pointM = AimM + new Vec3(eastM, northM, upM + mission.Vehicle.Legs.FootZM);
                spots.Sight(pointM, pointM - state.PositionM, state);
            }
        }

        // A pass takes a quarter of a second, and at worst as long again for the ways that it looks along.
        for (var frame = 0; frame < 1000; frame++)
        {
            spots.Advance(query, state, ref survey);
        }

        Assert.Equal(query, survey.Query);
        return survey;
    }
}
