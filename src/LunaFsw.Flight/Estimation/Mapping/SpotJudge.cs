using LunaFsw.Flight.Planning;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Mapping;

/// <summary>The three hazards of a place, as <see cref="SpotSurvey"/> counts them, and its height.</summary>
internal readonly record struct SpotHazards(double Slope, double Rock, double Unseen, double UpM)
{
    public static SpotHazards OfUnseenGround => new(0, 0, SpotSurvey.Fatal, 0);

    public bool IsSeen => Unseen <= SpotSurvey.Clear;

    /// <summary>Neither a wall nor a boulder.</summary>
    public bool IsOpenGround => IsSeen && Worst < SpotSurvey.Fatal;

    public double Worst => Math.Max(Math.Max(Slope, Rock), Unseen);
}

/// <summary>
/// Judges a place by the plane through the ground under the feet. Whatever stands off that plane, or has not been seen, counts in full
/// within the footprint, and less and less out to a margin.
/// </summary>
internal sealed class SpotJudge(SpotTerms terms, ReliefGrid grid)
{
    /// <summary>
    /// One unseen cell under the feet is not clear, since it may be a rock's shadow. Any number are still better than a rock that is seen.
    /// </summary>
    private const double MostUnseen = 2.5, HalfUnseenCells = 1.2;

    /// <summary>The margin with no drift at all: a rock reaches past its highest echo.</summary>
    private const double LeastMarginCells = 1.2;

    /// <param name="placeM">Level.</param>
    /// <param name="driftM">How far the estimate may move between seeing the place and touching it.</param>
    public SpotHazards Judge(Vec3 placeM, double driftM)
    {
        if (PlaneUnder(placeM) is not { } plane)
        {
            return SpotHazards.OfUnseenGround;
        }

        var outerM = Math.Min(terms.FootprintM + LeastMarginCells * terms.CellM + driftM, (SpotTerms.MarginCells - 0.5) * terms.CellM);
        double rock = 0, unseenCells = 0;
        var (west, east) = (grid.IndexOf(placeM.X - outerM), grid.IndexOf(placeM.X + outerM));
        for (int row = grid.IndexOf(placeM.Y - outerM), north = grid.IndexOf(placeM.Y + outerM); row <= north; row++)
        {
            for (var column = west; column <= east; column++)
            {
                ref readonly var cell = ref grid[column, row];
                if (cell.Echoes == 0)
                {
                    unseenCells += Weight(grid.MiddleM(column, row));
                }
                else
                {
                    var reliefM = Math.Max(plane.RiseM(cell.TopM), Math.Abs(plane.RiseM(cell.MeanM)) - cell.MeanErrorM);
                    rock = Math.Max(rock, Weight(cell.TopM) * Math.Min(reliefM / terms.RockM, SpotSurvey.Fatal));
                }
            }
        }

        // A crest is level, but a vehicle that drifts comes down on its flank.
        var slopeTan = plane.Gradient.Length;
        for (var side = 0; side < 4 && driftM > terms.CellM; side++)
        {
            var asideM = Vec3.Axis(side / 2) * ((side % 2 * 2 - 1) * Math.Min(driftM, outerM - terms.FootprintM));
            slopeTan = Math.Max(slopeTan, PlaneUnder(placeM + asideM)?.Gradient.Length ?? 0);
        }

        var slope = Math.Min(slopeTan / terms.SlopeTan, SpotSurvey.Fatal);
        return new(slope, rock, MostUnseen * unseenCells / (unseenCells + HalfUnseenCells), -plane.RiseM(placeM));

        double Weight(Vec3 pointM) => Math.Clamp((outerM - (pointM - placeM).Horizontal.Length) / (outerM - terms.FootprintM), 0, 1);
    }

    /// <summary>Through the place's cell and the eight round it, if three of them have been seen.</summary>
    private GroundPlane? PlaneUnder(Vec3 placeM)
    {
        PlaneFit fit = default;
        var (column, row) = (grid.IndexOf(placeM.X), grid.IndexOf(placeM.Y));
        for (var neighbour = 0; neighbour < 9; neighbour++)
        {
            ref readonly var cell = ref grid[column + neighbour % 3 - 1, row + neighbour / 3 - 1];
            if (cell.Echoes > 0)
            {
                fit.Add(cell.MeanM);
            }
        }

        return fit.Points >= 3 ? fit.Solve() : null;
    }
}
