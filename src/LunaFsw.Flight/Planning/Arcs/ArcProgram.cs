using LunaFsw.Flight.Planning.Arcs.Cones;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Planning.Arcs;

/// <summary>
/// The least-propellant arc of a given duration as a cone programme, by lossless convexification (Açıkmeşe and Ploen, 2007):
/// a slack σ bounds each step's thrust, and carries its limits and its cost. The variables are the free control points'
/// offsets from a cubic between the ends, and the running sum of σ, which is the logarithm of the mass.
/// </summary>
internal sealed class ArcProgram
{
    /// <summary>A change of thrust joins four control points, of four variables each with the mass.</summary>
    public const int Band = 14;

    /// <summary>With every limit in force, and two fences on each side of a node.</summary>
    private const int MostRowsPerStep = 34, MostTermsPerStep = 84;

    /// <summary>The mass is linearised about a burn at this share of full thrust.</summary>
    private const double TypicalShare = 0.6;

    /// <summary>Of a step's change of level thrust, at the two ends.</summary>
    private const double EndJerkShare = 0.1;

    private readonly Arc _base;
    private readonly int _steps;
    private ArcRequest _request;
    private (Fence Main, Fence Floor) _lastFences;

    // What a unit of a control point's variable is, and what a unit of a position's or a speed's row.
    private double _unitM;
    private double _rowM;
    private double _rowMps;

    public ArcProgram(int steps)
    {
        (_steps, _base) = (steps, new(steps));
        Program = new(4 * steps, MostRowsPerStep * (steps + 1), MostTermsPerStep * (steps + 1));
    }

    public ConeProgram Program { get; }

    public void Begin(in ArcRequest request, double timeS)
    {
        (_request, _base.TimeS, _base.GravityMps2, _lastFences) = (request, timeS, request.GravityMps2, default);
        var stepS = _base.StepS;
        (_unitM, _rowMps) = (request.FullMps2 * stepS * stepS, request.FullMps2 * timeS / 8);
        _rowM = _rowMps * timeS / 8;

        var controls = _base.Controls;
        for (var index = 2; index < _steps; index++)
        {
            var share = (index - 0.5) / _steps;
            controls[index] = request.StartM + (request.GoalM - request.StartM) * (share * share * (3 - 2 * share))
                + (request.StartMps * (1 - share) - request.GoalMps * share) * (share * (1 - share) * timeS);
        }

        (controls[0], controls[1]) = (request.StartM - request.StartMps * (stepS / 2), request.StartM + request.StartMps * (stepS / 2));
        (controls[^2], controls[^1]) = (request.GoalM - request.GoalMps * (stepS / 2), request.GoalM + request.GoalMps * (stepS / 2));
        Program.Clear(4 * _steps);
        Program.Costs[BurntVariable(_steps)] = 1;
    }

    /// <summary>Each step in turn, with the fences that its chord must keep to.</summary>
    public void AddStep(int step, (Fence Main, Fence Floor) fences)
    {
        LimitThrust(step);
        LimitLevelThrust(step);
        if (step > 0)
        {
            LimitSpeed(step);
            AddFence(step, fences.Main == _lastFences.Main ? default : fences.Main);
            AddFence(step, fences.Floor == _lastFences.Floor ? default : fences.Floor);
        }

        if (step < _steps - 1)
        {
            AddFence(step + 1, fences.Main);
            AddFence(step + 1, fences.Floor);
        }

        _lastFences = fences;
    }

    public void Read(ConeSolver solver, Arc arc)
    {
        _base.CopyTo(arc);
        for (var index = 2; index < _steps; index++)
        {
            var first = ControlVariable(index);
            arc.Controls[index] += new Vec3(solver[first], solver[first + 1], solver[first + 2]) * _unitM;
        }

        arc.DeltaVMps = (solver[BurntVariable(_steps)] + TypicalShare * _steps) * _request.FullMps2 * arc.StepS;
    }

    private static int BurntVariable(int node) => 4 * (node - 1);

    private static int ControlVariable(int index) => 4 * (index - 2) + 1;

    private void LimitThrust(int step)
    {
        Program.BeginCone(0);
        AddSlack(step, 1);
        for (var axis = 0; axis < 3; axis++)
        {
            Program.BeginRow();
            AddThrust(step, axis, 1);
        }

        if (_request.TiltRad is { } tiltRad)
        {
            Program.BeginCone(0);
            AddThrust(step, 2, 1);
            AddSlack(step, -Portable.Cos(tiltRad));
        }

        // The thrust over the mass grows as e^δ. Its tangent bounds σ from above, and its parabola from below.
        var perBurnt = _request.Growth * _request.FullMps2 * _base.StepS / _request.ExhaustSpeedMps;
        var grown = Portable.Exp(perBurnt * TypicalShare * (step + 0.5));
        var most = grown * (2 * step < _steps ? _request.MostShare.Early : _request.MostShare.Late);
        Program.BeginCone(most);
        AddSlack(step, -1, byMeanBurnt: most * perBurnt);
        if (_request.LeastShare > 0)
        {
            // With t = σ/least − 1 − δ, t ≥ δ²/2 is the cone (t + ½, t − ½, δ).
            Program.BeginCone(-0.5);
            AddSlack(step, 1 / (_request.LeastShare * grown), -perBurnt);
            Program.BeginRow(-1.5);
            AddSlack(step, 1 / (_request.LeastShare * grown), -perBurnt);
            Program.BeginRow();
            AddSlack(step, 0, perBurnt);
        }
    }

    private void LimitLevelThrust(int step)
    {
        if (_request.LevelThrustMps2 is { } mostMps2)
        {
            KeepLevelThrustNear(step, Vec3.Zero, mostMps2);
        }

        if (_request.LevelJerkMps3 * _base.StepS is not { } changeMps2)
        {
            return;
        }

        if (step == 0 || step == _steps - 1)
        {
            KeepLevelThrustNear(step, step == 0 ? _request.StartLevelMps2 : Vec3.Zero,
                EndJerkShare * Math.Min(changeMps2, _request.FullMps2));
        }

        if (step > 0)
        {
            Program.BeginCone(changeMps2 / _request.FullMps2);
            for (var axis = 0; axis < 2; axis++)
            {
                Program.BeginRow();
                AddControls(step - 1, axis, [-1, 3, -3, 1], 1 / _unitM);
            }
        }
    }

    private void KeepLevelThrustNear(int step, Vec3 centreMps2, double withinMps2)
    {
        Program.BeginCone(withinMps2 / _request.FullMps2);
        for (var axis = 0; axis < 2; axis++)
        {
            Program.BeginRow(-centreMps2[axis] / _request.FullMps2);
            AddThrust(step, axis, 1);
        }
    }

    private void LimitSpeed(int node)
    {
        var perControl = 1 / (_base.StepS * _rowMps);
        if (_request.LevelSpeedMps is { } levelMps)
        {
            Program.BeginCone(levelMps / _rowMps);
            for (var axis = 0; axis < 2; axis++)
            {
                Program.BeginRow();
                AddControls(node, axis, [-1, 1], perControl);
            }
        }

        if (_request.ClimbSpeedMps is { } climbMps)
        {
            Program.BeginCone(climbMps / _rowMps);
            AddControls(node, 2, [1, -1], perControl);
        }

        if (_request.DescentSpeedMps is { } descentMps)
        {
            Program.BeginCone(descentMps / _rowMps);
            AddControls(node, 2, [-1, 1], perControl);
        }
    }

    private void AddFence(int node, in Fence fence)
    {
        if (!fence.Exists)
        {
            return;
        }

        Program.BeginCone(-fence.OffsetM / _rowM);
        AddControls(node, 2, [1, 1], fence.Upward / (2 * _rowM));
        for (var axis = 0; axis < 2 && fence.Inward > 0; axis++)
        {
            Program.BeginRow(-fence.Inward * fence.AxisM[axis] / _rowM);
            AddControls(node, axis, [1, 1], fence.Inward / (2 * _rowM));
        }
    }

    /// <summary>As a share of the full thrust at the start.</summary>
    private void AddThrust(int step, int axis, double weight)
    {
        AddControls(step, axis, [1, -2, 1], weight / _unitM);
        Program.Add(axis == 2 ? weight * _request.GravityMps2 / _request.FullMps2 : 0);
    }

    /// <param name="byMeanBurnt">The weight of how much more than the typical burn has been burnt by the middle of the step.</param>
    private void AddSlack(int step, double weight, double byMeanBurnt = 0)
    {
        Program.Add(weight * TypicalShare);
        Program.Add(BurntVariable(step + 1), byMeanBurnt / 2 + weight);
        if (step > 0)
        {
            Program.Add(BurntVariable(step), byMeanBurnt / 2 - weight);
        }
    }

    private void AddControls(int first, int axis, ReadOnlySpan<sbyte> stencil, double perMetre)
    {
        for (var i = 0; i < stencil.Length; i++)
        {
            var (index, weight) = (first + i, stencil[i] * perMetre);
            Program.Add(weight * _base.Controls[index][axis]);
            if (index >= 2 && index < _steps)
            {
                Program.Add(ControlVariable(index) + axis, weight * _unitM);
            }
        }
    }
}
