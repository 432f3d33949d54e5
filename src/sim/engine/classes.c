// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/engine/classes.h"

void qs_weight_classes_init(QsWeightClasses *classes, const QsScenario *scenario)
{
    guint32 sizes[QS_MAX_WEIGHT + 1] = {0}, places[QS_MAX_WEIGHT + 1] = {0};
    for (guint32 server = 0; server < scenario->servers; server++)
        sizes[qs_scenario_weight(scenario, server)]++;
    classes->count = 0;
    for (guint32 weight = QS_MAX_WEIGHT; weight > 0; weight--) {
        places[weight] = classes->count;
        if (sizes[weight] > 0)
            classes->classes[classes->count++] =
                (QsWeightClass){weight, 0, g_new(guint32, sizes[weight])};
    }
    for (guint32 server = 0; server < scenario->servers; server++) {
        QsWeightClass *class = &classes->classes[places[qs_scenario_weight(scenario, server)]];
        class->servers[class->size++] = server;
    }
}

void qs_weight_classes_clear(QsWeightClasses *classes)
{
    for (guint32 i = 0; i < classes->count; i++)
        g_free(classes->classes[i].servers);
}
