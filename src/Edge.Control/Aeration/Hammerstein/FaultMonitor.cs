using Edge.Control.Alarms;
using Edge.Estimators.Hammerstein;
using Edge.Estimators.State;
using static Edge.Estimators.Hammerstein.HammersteinStructure;

namespace Edge.Control.Aeration.Hammerstein;

/// <summary>
/// A two-sided CUSUM on the residual of a frozen model: one that went on learning would absorb the fault. Each week a fresh copy
/// is frozen, has its spread measured for a week, and then takes over the watch.
/// </summary>
internal sealed class FaultMonitor(HammersteinModel shape, double threshold) : IPersistent
{
    private const int Week = 7 * StepsPerDay;

    /// <summary>Standard deviations. The residual is far from white, so the textbook's 0.5 would alarm daily.</summary>
    private const double Allowance = 1.5;

    /// <summary>No row counts for more. A fault shifts the whole day, while a sound model errs most in a few hours at the peak.</summary>
    private const double Largest = 2.5;

    /// <summary>Wet weather is a flow this far above its mean, once the daily swing is smoothed away. The model knows nothing of it.</summary>
    private const double WetFlow = 0.25;
    private const int WetRows = StepsPerDay / 2;

    private static readonly AlarmKind Above = new(
        "ammonium-above-model", AlarmPriority.Medium, "The ammonium has been well above what the load and the DO explain.",
        "Check the ammonium probe against a sample, then whether the DO probe reads high, then for inhibition or a loss of sludge.");

    private static readonly AlarmKind Below = new(
        "ammonium-below-model", AlarmPriority.Medium, "The ammonium has been well below what the load and the DO explain.",
        "Check the ammonium probe against a sample: one that reads low makes Edge cut the air. Then check the inlet probes.");

    private readonly FrozenModel _watching = new(shape);
    private readonly FrozenModel _next = new(shape);
    private int _rows;
    private double _up;
    private double _down;
    private double _flow;
    private int _dryingRows;

    // The side of the standing alarm, or 0, and how many rows have looked normal since.
    private int _side;
    private int _normalRows;

    public AlarmKind? Alarm => _side > 0 ? Above : _side < 0 ? Below : null;

    /// <summary>The larger sum over the threshold, so that 1 alarms; NaN while no plausible model watches.</summary>
    public double Score => _watching.Rows == 0 || !_watching.IsPlausible ? double.NaN : _side != 0 ? 1 : Math.Max(_up, _down) / threshold;

    public void Update(Row row, Predictor learned)
    {
        var (residual, nextResidual) = (_watching.Advance(row), _next.Advance(row));
        _flow += double.IsNaN(row.Flow) ? 0 : (row.Flow - _flow) / WetRows;
        _dryingRows = _flow > WetFlow ? 2 * StepsPerDay : Math.Max(0, _dryingRows - 1);
        if (double.IsNaN(row.Ammonium))
        {
            return;
        }

        if (_rows < Week)
        {
            _rows++;
            _next.Freeze(learned);
        }
        else if (_dryingRows > 0)
        {
            (_up, _down) = (0, 0);
        }
        else
        {
            _next.Calibrate(nextResidual);
            Watch(residual, learned);
            if (_next.Rows >= Week)
            {
                // A change that has lasted a week is the plant's new normal.
                _watching.CopyFrom(_next);
                _next.Freeze(learned);
                _side = 0;
            }
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("watching", _watching);
        archive.Part("next", _next);
        archive.Value("rows", ref _rows);
        archive.Value("up", ref _up);
        archive.Value("down", ref _down);
        archive.Value("flow", ref _flow);
        archive.Value("dryingRows", ref _dryingRows);
        archive.Value("side", ref _side);
        archive.Value("normalRows", ref _normalRows);
    }

    private void Watch(double residual, Predictor learned)
    {
        if (_watching.Rows == 0 || !_watching.IsPlausible)
        {
            (_up, _down) = (0, 0);
            return;
        }

        var s = Math.Clamp(_watching.Standardise(residual), -Largest, Largest);
        if (_side != 0)
        {
            // The baseline stands still meanwhile, or it would forget the fault.
            _normalRows = _side * s < Allowance ? _normalRows + 1 : 0;
            _side = _normalRows < StepsPerDay ? _side : 0;
            return;
        }

        _watching.Drift(residual);
        _up = Math.Max(0, _up + s - Allowance);
        _down = Math.Max(0, _down - s - Allowance);
        if (Math.Max(_up, _down) > threshold)
        {
            (_side, _normalRows, _up, _down) = (_up > _down ? 1 : -1, 0, 0, 0);
            _next.Freeze(learned);
        }
    }
}
