using CsCheck;
using LunaFsw.Flight.Planning.Arcs.Cones;
using LunaFsw.Maths;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Flight.Planning.Arcs;

public sealed class ConeSolverTests
{
    private static readonly Gen<Vec3> Points = Gen.Select(Between(-3, 3), Between(-3, 3), Between(-3, 3), (x, y, z) => new Vec3(x, y, z));

    [Fact]
    public void The_lowest_point_of_a_ball_along_any_direction_is_found() =>
        Gen.Select(Points, Between(0.1, 2), Directions).Check(sample =>
        {
            var (centre, radius, direction) = sample;

            var (status, found) = Minimise(direction, (centre, radius));

            Assert.Equal(SolveStatus.Optimal, status);
            Assert.Equal(direction.Dot(centre) - radius, direction.Dot(found), 0.02);
        });

    [Fact]
    public void Two_balls_are_reported_infeasible_exactly_when_they_do_not_meet() =>
        Gen.Select(Points, Points, Between(0.1, 4)).Where(balls => Math.Abs((balls.Item1 - balls.Item2).Length - 2 * balls.Item3) > 0.05)
            .Check(balls => Assert.Equal(
                (balls.Item1 - balls.Item2).Length > 2 * balls.Item3 ? SolveStatus.Infeasible : SolveStatus.Optimal,
                Minimise(Vec3.UnitZ, (balls.Item1, balls.Item3), (balls.Item2, balls.Item3)).Status));

    private static (SolveStatus Status, Vec3 Point) Minimise(Vec3 cost, params (Vec3 Centre, double Radius)[] balls)
    {
        var program = new ConeProgram(3, 8, 6);
        program.Clear(3);
        (program.Costs[0], program.Costs[1], program.Costs[2]) = cost;
        foreach (var (centre, radius) in balls)
        {
            program.BeginCone(radius);
            for (var axis = 0; axis < 3; axis++)
            {
                program.BeginRow(-centre[axis]);
                program.Add(axis, 1);
            }
        }

        var (solver, status) = (new ConeSolver(program, band: 2), SolveStatus.Working);
        for (solver.Begin(40); status == SolveStatus.Working;)
        {
            status = solver.Step();
        }

        return (status, new(solver[0], solver[1], solver[2]));
    }
}
