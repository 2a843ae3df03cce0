namespace LunaFsw.Flight.Planning.Arcs.Cones;

internal enum SolveStatus
{
    Working,
    Optimal,

    /// <summary>Proved: the dual holds a combination of the constraints that nothing can meet.</summary>
    Infeasible,

    /// <summary>Out of iterations, or of precision.</summary>
    GaveUp,
}

/// <summary>
/// A primal-dual interior-point method on the homogeneous self-dual embedding, with Mehrotra's predictor and corrector.
/// Each <see cref="Step"/> does a third of an iteration, so its cost is bounded.
/// </summary>
/// <param name="band">No cone joins two variables that are further apart than this.</param>
internal sealed class ConeSolver(ConeProgram program, int band)
{
    /// <summary>The residuals and the duality gap fall together; this is for the rows, which are scaled to about 1.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>Infeasible once no solution can lie within 1 over this of the origin.</summary>
    private const double CertificateTolerance = 1e-4;

    private const double StepShare = 0.98;

    private readonly BandMatrix _normal = new(program.MostVariables, band);
    private readonly ConeScaling _scaling = new(program);
    private readonly Point _at = new(program), _residual = new(program), _step = new(program), _perTau = new(program);
    private readonly double[] _target = new double[program.MostRows];
    private double _meanGap;
    private double _centring;
    private int _phase;
    private int _iterationsLeft;

    public double this[int variable] => _at.X[variable] / _at.Tau;

    public void Begin(int mostIterations)
    {
        _at.X.Clear();
        _at.S.Clear();
        for (var cone = 0; cone < program.Cones; cone++)
        {
            _at.S[program.RowsOf(cone).Start] = 1;
        }

        _at.S.CopyTo(_at.Z);
        (_at.Tau, _at.Kappa, _phase, _iterationsLeft) = (1, 1, 0, mostIterations);
    }

    public SolveStatus Step()
    {
        switch (_phase++ % 3)
        {
            case 0:
                if (Judge() is not SolveStatus.Working and var verdict)
                {
                    return verdict;
                }

                _scaling.Fit(_at.S, _at.Z);
                _normal.Clear(program.Variables);
                _scaling.AddNormalMatrix(_normal);
                _normal.Factor();
                break;
            case 1:
                Predict();
                break;
            default:
                Correct();
                break;
        }

        return SolveStatus.Working;
    }

    /// <summary>The residuals are c·τ − Aᵀ·z, s − A·x − h·τ and κ + c·x + h·z.</summary>
    private SolveStatus Judge()
    {
        _residual.X.Clear();
        program.AddTransposedProduct(_at.Z, -1, _residual.X);
        var (unbalanced, dualCost, gap) = (Lists.Length(_residual.X), Lists.Dot(program.Constants, _at.Z), Lists.Dot(_at.S, _at.Z));
        Lists.Add(_residual.X, program.Costs, _at.Tau);
        _at.S.CopyTo(_residual.S);
        program.AddProduct(_at.X, -1, _residual.S);
        Lists.Add(_residual.S, program.Constants, -_at.Tau);
        _residual.Kappa = _at.Kappa + Lists.Dot(program.Costs, _at.X) + dualCost;
        _meanGap = (gap + _at.Tau * _at.Kappa) / (program.Cones + 1);

        var allowed = Tolerance * _at.Tau;
        return Lists.Length(_residual.S) < allowed && Lists.Length(_residual.X) < allowed && gap < 10 * allowed * _at.Tau
            ? SolveStatus.Optimal
            : unbalanced < -CertificateTolerance * dualCost ? SolveStatus.Infeasible
            : _iterationsLeft-- > 0 && _meanGap > 0 ? SolveStatus.Working
            : SolveStatus.GaveUp;
    }

    private void Predict()
    {
        Lists.Set(_target, program.Constants, -1);
        Solve(program.Costs, 1, _perTau);

        _target.AsSpan(0, program.Rows).Clear();
        var shortfall = 1 - FindStep(progress: 1, gapChange: -_at.Tau * _at.Kappa, share: 1);
        _centring = shortfall * shortfall * shortfall;
    }

    private void Correct()
    {
        var centre = _centring * _meanGap;
        _scaling.Correct(_at.Z, _step.S, _step.Z, centre, _target);
        var length = FindStep(1 - _centring, centre - _at.Tau * _at.Kappa - _step.Tau * _step.Kappa, StepShare);
        Lists.Add(_at.X, _step.X, length);
        Lists.Add(_at.S, _step.S, length);
        Lists.Add(_at.Z, _step.Z, length);
        (_at.Tau, _at.Kappa) = (_at.Tau + length * _step.Tau, _at.Kappa + length * _step.Kappa);
    }

    /// <summary>Newton's step, with any correction already in the target.</summary>
    /// <param name="progress">The share of the residuals that a whole step removes.</param>
    /// <returns>The length, up to 1, that goes <paramref name="share"/> of the way to the cones' edge.</returns>
    private double FindStep(double progress, double gapChange, double share)
    {
        Lists.Add(_target, _at.S, -1);
        Lists.Add(_target, _residual.S, progress);
        Solve(_residual.X, progress, _step);
        _step.Tau = (progress * _residual.Kappa + gapChange / _at.Tau + GapOf(_step)) / (_at.Kappa / _at.Tau - GapOf(_perTau));
        _step.Kappa = (gapChange - _at.Kappa * _step.Tau) / _at.Tau;
        Lists.Add(_step.X, _perTau.X, _step.Tau);
        Lists.Add(_step.Z, _perTau.Z, _step.Tau);
        Lists.Set(_step.S, _residual.S, -progress);
        program.AddProduct(_step.X, 1, _step.S);
        Lists.Add(_step.S, program.Constants, _step.Tau);

        var steepness = Math.Max(_scaling.Steepness(_at.S, _step.S), _scaling.Steepness(_at.Z, _step.Z));
        return share / Math.Max(Math.Max(share, steepness), Math.Max(-_step.Tau / _at.Tau, -_step.Kappa / _at.Kappa));
    }

    private double GapOf(Point point) => Lists.Dot(program.Costs, point.X) + Lists.Dot(program.Constants, point.Z);

    /// <summary>Aᵀ·z = share·wanted and A·x + W²·z = the target, by the normal equations.</summary>
    private void Solve(ReadOnlySpan<double> wanted, double share, Point result)
    {
        var target = _target.AsSpan(0, program.Rows);
        target.CopyTo(result.Z);
        _scaling.Weigh(result.Z);
        Lists.Set(result.X, wanted, -share);
        program.AddTransposedProduct(result.Z, 1, result.X);
        _normal.SolveInPlace(result.X);
        target.CopyTo(result.Z);
        program.AddProduct(result.X, -1, result.Z);
        _scaling.Weigh(result.Z);
    }

    /// <summary>The variables, the rows' slacks and duals, and the embedding's scale τ with its dual κ.</summary>
    private sealed class Point(ConeProgram program)
    {
        private readonly double[] _x = new double[program.MostVariables];
        private readonly double[] _s = new double[program.MostRows];
        private readonly double[] _z = new double[program.MostRows];

        public Span<double> X => _x.AsSpan(0, program.Variables);

        public Span<double> S => _s.AsSpan(0, program.Rows);

        public Span<double> Z => _z.AsSpan(0, program.Rows);

        public double Tau { get; set; }

        public double Kappa { get; set; }
    }
}
