"""Runs under QGIS's Python. Each line of input names a function here; each of output answers it."""

import json
import os
import sys
import traceback
import warnings

from qgis import core, utils
from qgis.PyQt.QtCore import QSize, QVariant

PLUGIN = "fuzzyflow_geo_qgis"


class Feedback(core.QgsProcessingFeedback):
    def __init__(self, cancel_on_progress):
        super().__init__()
        self.log, self.errors, self.percents = [], [], []
        self.progressChanged.connect(self.percents.append)
        if cancel_on_progress:
            self.progressChanged.connect(self.cancel)

    def pushInfo(self, text):
        self.log.append(text)

    pushWarning = pushDebugInfo = pushInfo

    def reportError(self, text, fatal=False):
        self.errors.append(text)


def project():
    return core.QgsProject.instance()


def layer(name):
    (found,) = project().mapLayersByName(name)
    return found


def reset(environment):
    project().clear()
    set_command("")
    set_environment(environment)


def set_environment(environment):
    os.environ.clear()
    os.environ.update(environment)


def set_command(path):
    from processing.core.ProcessingConfig import ProcessingConfig

    ProcessingConfig.setSettingValue("FUZZYFLOW_GEO_COMMAND", path)


def add_layer(source, name, in_memory=False, provider="ogr"):
    added = core.QgsVectorLayer(source, name, provider)
    assert added.isValid()
    if in_memory:
        added = added.materialize(core.QgsFeatureRequest())
        added.setName(name)
    project().addMapLayer(added)


def matching(name, condition):
    return list(layer(name).getFeatures(condition))


def edit(name, condition, values, as_copy=False, save=False):
    """Change the matching features, or add changed copies of them."""
    edited = layer(name)
    edited.startEditing()
    for feature in matching(name, condition):
        for field, value in values.items():
            feature[field] = value
        assert edited.addFeature(feature) if as_copy else edited.updateFeature(feature)
    assert not save or edited.commitChanges()


def set_filter(name, condition):
    assert layer(name).setSubsetString(condition)


def select(name, condition):
    layer(name).selectByExpression(condition)


def rows(name):
    def plain(value):
        return None if isinstance(value, QVariant) else value

    fields = layer(name).fields().names()
    features = layer(name).getFeatures()
    return [dict(zip(fields, map(plain, one.attributes()), strict=True)) for one in features]


def drawn(name):
    """The legend entries in use, and the colours on a map of the layer alone."""
    shown = layer(name)
    settings = core.QgsMapSettings()
    settings.setLayers([shown])
    settings.setDestinationCrs(shown.crs())
    settings.setExtent(shown.extent().buffered(0.1))
    settings.setOutputSize(QSize(400, 300))
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    colours = {image.pixel(x, y) & 0xFFFFFF for x in range(400) for y in range(300)}
    rules = shown.renderer().rootRule().children()
    context = core.QgsRenderContext.fromMapSettings(settings)
    context.expressionContext().appendScope(core.QgsExpressionContextUtils.layerScope(shown))
    shown.renderer().startRender(context, shown.fields())
    keys = []
    for feature in shown.getFeatures():
        context.expressionContext().setFeature(feature)
        keys += shown.renderer().legendKeysForFeature(feature, context)
    shown.renderer().stopRender(context)
    return {
        "legend": {rule.label(): keys.count(rule.ruleKey()) for rule in rules},
        "colours": [f"#{colour:06x}" for colour in colours],
    }


def surface():
    provider = core.QgsApplication.processingRegistry().providerById("fuzzyflow")
    return {
        algorithm.name(): {
            "parameters": [one.name() for one in algorithm.parameterDefinitions()],
            "outputs": [one.name() for one in algorithm.outputDefinitions()],
            "loads": [
                one.name()
                for one in algorithm.destinationParameterDefinitions()
                if one.createByDefault()
            ],
            "help": algorithm.shortHelpString(),
        }
        for algorithm in provider.algorithms()
    }


def dialog_values(name, parameters):
    """What the dialog's own widgets hand over for the inputs, once these are filled in."""
    from qgis import gui

    algorithm = core.QgsApplication.processingRegistry().algorithmById(f"fuzzyflow:{name}")
    context, values = core.QgsProcessingContext(), {}
    context.setProject(project())
    for definition in algorithm.parameterDefinitions():
        if definition.isDestination():
            continue
        wrapper = gui.QgsGui.processingGuiRegistry().createParameterWidgetWrapper(
            definition, gui.QgsProcessingGui.WidgetType.Standard
        )
        widget = wrapper.createWrappedWidget(context)
        if definition.name() in parameters:
            wrapper.setParameterValue(parameters[definition.name()], context)
        values[definition.name()] = wrapper.parameterValue()
        del widget
    return values


def history_entry(name, parameters, selected=()):
    """The call that the dialog writes to the history. Its log quotes the same values."""
    algorithm = core.QgsApplication.processingRegistry().createAlgorithmById(f"fuzzyflow:{name}")
    context = core.QgsProcessingContext()
    context.setProject(project())
    return algorithm.asPythonCommand(with_selections(parameters, selected), context)


def with_selections(parameters, selected):
    source = core.QgsProcessingFeatureSourceDefinition
    return parameters | {key: source(layer(parameters[key]).id(), True) for key in selected}


def run_from_dialog(name, parameters, load=()):
    return run(name, dialog_values(name, parameters), load)


def run(name, parameters, load=(), selected=(), cancel_on_progress=False):
    """Run as the dialog does, in a task. ``load`` names outputs, and ``selected`` inputs."""
    from processing.gui.Postprocessing import handleAlgorithmResults
    from qgis.PyQt.QtCore import QEventLoop

    if name.endswith(".model3"):
        algorithm = core.QgsProcessingModelAlgorithm()
        assert algorithm.fromFile(name)
    else:
        algorithm = core.QgsApplication.processingRegistry().algorithmById(f"fuzzyflow:{name}")
    for key in load:
        target = parameters.get(key, "TEMPORARY_OUTPUT")
        parameters[key] = core.QgsProcessingOutputLayerDefinition(target, project())
    parameters = with_selections(parameters, selected)
    context, feedback = core.QgsProcessingContext(), Feedback(cancel_on_progress)
    context.setProject(project())
    before, outcome, loop = set(project().mapLayers()), {}, QEventLoop()

    def finish(succeeded, results):
        for key, value in results.items() if succeeded else ():
            outcome[key] = None if isinstance(value, QVariant) else value
        loop.quit()

    task = core.QgsProcessingAlgRunnerTask(algorithm, parameters, context, feedback)
    task.executed.connect(finish)
    core.QgsApplication.taskManager().addTask(task)
    loop.exec()
    percents = list(feedback.percents)
    if outcome:
        assert handleAlgorithmResults(algorithm, context, core.QgsProcessingFeedback(), False)
    layers = project().mapLayers()
    return {
        "results": outcome,
        "error": "\n".join(feedback.errors),
        "log": "\n".join(feedback.log),
        "percents": percents,
        "loaded": sorted(layers[key].name() for key in set(layers) - before),
    }


def save_model(path, steps, output):
    """Steps are (algorithm, parameters); a list as a value is [step, output] of an earlier one."""
    model = core.QgsProcessingModelAlgorithm("chain")
    source = core.QgsProcessingModelChildParameterSource
    for name, parameters in steps:
        child = core.QgsProcessingModelChildAlgorithm(f"fuzzyflow:{name}")
        child.setChildId(name)
        for key, value in parameters.items():
            linked = isinstance(value, list)
            origin = source.fromChildOutput(*value) if linked else source.fromStaticValue(value)
            child.addParameterSources(key, [origin])
        if name == steps[-1][0]:
            final = core.QgsProcessingModelOutput("Result")
            final.setChildId(name)
            final.setChildOutputName(output)
            child.setModelOutputs({"Result": final})
        model.addChildAlgorithm(child)
    assert model.toFile(path)


def serve(plugins):
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    application = core.QgsApplication([], True)
    application.initQgis()
    sys.path += [f"{application.pkgDataPath()}/python/plugins", plugins]
    from processing.core.Processing import Processing

    Processing.initialize()
    assert utils.loadPlugin(PLUGIN)
    plugin = sys.modules[PLUGIN].classFactory(None)
    plugin.initProcessing()
    warnings.filterwarnings("error", category=DeprecationWarning, module=PLUGIN)
    for line in sys.stdin:
        function, arguments, keywords = json.loads(line)
        try:
            reply = {"value": globals()[function](*arguments, **keywords)}
        except Exception:
            reply = {"fault": traceback.format_exc()}
        print(json.dumps(reply, default=str), file=answers, flush=True)
    os._exit(0)  # QGIS may crash while Python takes it apart


if __name__ == "__main__":
    serve(sys.argv[1])
